import { expect, test } from "vitest";
import { digitloom } from "../testing/programs.js";

test("the invoice line's stream rounds 19.99 * 0.375 + 0.50 to 8.00", async () => {
  const words =
    "run --unit ./examples/invoice-line.js --interface stream --stages 8 price=19.99 quantity=0.375 fee=0.50";
  expect(await digitloom(words)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/total = \S+ \(8\.00\)\n.*inexact/),
  });
});
