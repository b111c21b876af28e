import { expect, test } from "vitest";
import { coreFor } from "../../../flow/request.js";
import { Random } from "../../../math/random.js";
import { expectStreamMatches } from "../../../testing/streams.js";

test.each([
  [32, 25],
  [64, 15],
])(
  "fpu %i meets %i MHz on an iCE40 UP with a divider of radix 2",
  (width, frequency) => {
    const request = { unit: "fpu", width, device: "ice40-up" };
    const { latency } = expectStreamMatches({ ...request, frequency }, new Random(1), 600).circuit;
    const usual = coreFor(request).circuit.latency;
    expect(latency.max - latency.min).toBeGreaterThan(1.7 * (usual.max - usual.min));
  },
  600_000,
);
