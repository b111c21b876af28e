// The amplitude and the phase of a carrier: an oscillator, a mixer, two decimating filters and a detector, as one unit.
// Try it with: digitloom check --unit ./receiver.js
import { defineContract, defineUnit, modelOf, place, portsOf, Stream, streamDesign, streamModel } from "digitloom";

const OSCILLATOR = { width: 12, outWidth: 8, accumulate: true };
const MIXER = { inputs: "sample:s8.7,sine:s8.7,cosine:s8.7", expr: "i:s10.9 = sample*cosine; q:s10.9 = -sample*sine" };
// Its zeros at a quarter of the sample rate remove the mixer's image of a carrier at an eighth.
const LOW_PASS = {
  inFormat: "s10.9",
  outFormat: "s10.9",
  taps: "0.0625,0.125,0.1875,0.25,0.1875,0.125,0.0625",
  decimate: 4,
};
const DETECTOR = { width: 10 };

function receive(rows, target) {
  const [oscillate, mix, detect] = [
    modelOf("sincos", { ...OSCILLATOR, ...target }),
    modelOf("expr", MIXER),
    modelOf("polar", { ...DETECTOR, ...target }),
  ];
  const [filterI, filterQ] = [modelOf("fir", LOW_PASS), modelOf("fir", LOW_PASS)];
  return rows.flatMap(({ sample, step }) => {
    const { i, q } = mix({ sample, ...oscillate({ step }) });
    const [is, qs] = [filterI.step({ x: i }), filterQ.step({ x: q })];
    return is.map(({ y }, index) => detect({ x: y, y: qs[index].y }));
  });
}

export default defineUnit({
  name: "receiver",
  summary: "amplitude and phase of a carrier",
  options: {},
  contract({ target, device }) {
    const inputs = [portsOf("expr", MIXER).sample, portsOf("sincos", OSCILLATOR).step];
    const { magnitude, angle } = portsOf("polar", DETECTOR);
    return defineContract({
      description:
        "The amplitude and the phase of a carrier at step / 4096 of the sample rate, for every fourth sample.",
      inputs,
      outputs: [magnitude, angle],
      rate: [1, 0, 0, 0],
      model: streamModel(inputs, (rows) => receive(rows, { target, device })),
    });
  },
  design: () =>
    streamDesign((input) => {
      const [steps, samples] = input.fork();
      const onlyStep = steps.map(({ step }) => ({ step }));
      const onlySample = samples.map(({ sample }) => ({ sample }));
      const waves = place("sincos", OSCILLATOR, onlyStep);
      const [i, q] = place("expr", MIXER, Stream.join(waves, onlySample), { name: "mixer" }).fork();
      const filtered = (part, field) => {
        const input = part.map((data) => ({ x: data[field] }));
        return place("fir", LOW_PASS, input, { name: `filter_${field}` });
      };
      const real = filtered(i, "i").map(({ y }) => ({ x: y }));
      return place("polar", DETECTOR, Stream.join(real, filtered(q, "q")));
    }),
  sweep: [{}, { device: "ice40-hx", frequency: 50 }],
});
