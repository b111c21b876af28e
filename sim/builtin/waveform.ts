/** A VCD of a module's ports. Each of `clocks` has every port's bits in turn, the lowest first. */
export function portWaveform(
  module: string,
  ports: readonly { name: string; width: number }[],
  clocks: readonly string[],
): string {
  const lines = ["$timescale 1ns $end", `$scope module ${module} $end`];
  lines.push(...ports.map(({ name, width }, index) => `$var wire ${width} p${index} ${name} $end`));
  lines.push("$upscope $end", "$enddefinitions $end");
  const shown: string[] = [];
  const show = (index: number, value: string): void => {
    if (shown[index] !== value) lines.push(`b${value} p${index}`);
    shown[index] = value;
  };
  const clockPort = ports.findIndex(({ name }) => name === "clk");
  clocks.forEach((bits, clock) => {
    lines.push(`#${10 * clock}`);
    let low = 0;
    ports.forEach(({ width }, index) => {
      show(index, index === clockPort ? "0" : [...bits.slice(low, low + width)].reverse().join(""));
      low += width;
    });
    lines.push(`#${10 * clock + 5}`);
    if (clockPort >= 0) show(clockPort, "1");
  });
  return `${lines.join("\n")}\n`;
}
