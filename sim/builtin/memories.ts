// The contents of a design's memories, for 32 lanes at once. As gates, a large one would be too slow to build and to run.
import type { Random } from "../../math/random.js";
import type { Memory } from "./gates.js";

export class Memories {
  /** For each memory, a word for each of its bits, with a bit for each lane. */
  private readonly contents: Int32Array[];

  constructor(
    private readonly memories: readonly Memory[],
    private readonly nets: Int32Array,
    private readonly lanes: number,
    random: Random,
  ) {
    this.contents = memories.map(({ size, width }) => Int32Array.from({ length: size * width }, () => random.uint32()));
  }

  read(index: number, port: number): void {
    const { nets } = this;
    const { address, data } = this.memories[index].reads[port];
    for (let lane = 0; lane < this.lanes; lane++) {
      const [words, start, own] = [this.contents[index], this.startOf(index, address, lane), 1 << lane];
      for (let bit = 0; bit < data.length; bit++) nets[data[bit]] ^= (nets[data[bit]] ^ words[start + bit]) & own;
    }
  }

  /** At the clock's edge. */
  write(): void {
    const { nets } = this;
    this.memories.forEach(({ writes }, index) => {
      const words = this.contents[index];
      for (const { address, data, enable } of writes) {
        const writing = enable.reduce((any, net) => any | nets[net], 0);
        for (let lane = 0; lane < this.lanes; lane++) {
          if (((writing >>> lane) & 1) === 0) continue;
          const start = this.startOf(index, address, lane);
          for (let bit = 0; bit < data.length; bit++)
            words[start + bit] ^= (words[start + bit] ^ nets[data[bit]]) & nets[enable[bit]] & (1 << lane);
        }
      }
    });
  }

  /** An address outside the memory gives a place outside its contents, where nothing is written and zeros are read. */
  private startOf(index: number, address: readonly number[], lane: number): number {
    const { width, offset } = this.memories[index];
    return width * (address.reduceRight((value, net) => 2 * value + ((this.nets[net] >>> lane) & 1), 0) - offset);
  }
}
