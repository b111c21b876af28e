import { test } from "vitest";
import { expectVerified, sweptWidths } from "../../testing/cores.js";

test.each(["kogge-stone", "sklansky", "brent-kung", "han-carlson"])(
  "%s is right at every swept number of digits",
  async (arch) => {
    await expectVerified({ unit: "bcd-add", arch, width: 4 }, { exhaustive: true });
    for (const digits of sweptWidths(32, 2))
      await expectVerified({ unit: "bcd-add", arch, width: 4 * digits }, { vectors: 60 });
  },
);
