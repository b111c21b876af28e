/** A flow network whose minimum cut is found by Dinic's algorithm, without recursion. */
export class FlowNetwork {
  static readonly SOURCE = 0;
  static readonly SINK = 1;
  private readonly firstEdge: number[] = [-1, -1];
  // Edge e and its reverse e ^ 1 are stored side by side.
  private readonly nextEdge: number[] = [];
  private readonly head: number[] = [];
  private readonly room: number[] = [];

  addVertex(): number {
    return this.firstEdge.push(-1) - 1;
  }

  addEdge(from: number, to: number, capacity: number): void {
    this.addArc(from, to, capacity);
    this.addArc(to, from, 0);
  }

  /** Whether a vertex lies in the smallest source side of a minimum cut. */
  sourceSide(): (vertex: number) => boolean {
    for (;;) {
      const level = this.levels();
      if (level[FlowNetwork.SINK] < 0) return (vertex) => level[vertex] >= 0;
      this.saturateShortestPaths(level);
    }
  }

  private addArc(from: number, to: number, capacity: number): void {
    this.nextEdge.push(this.firstEdge[from]);
    this.head.push(to);
    this.firstEdge[from] = this.room.push(capacity) - 1;
  }

  private levels(): Int32Array {
    const level = new Int32Array(this.firstEdge.length).fill(-1);
    const queue = [FlowNetwork.SOURCE];
    level[FlowNetwork.SOURCE] = 0;
    for (const vertex of queue) {
      for (let edge = this.firstEdge[vertex]; edge >= 0; edge = this.nextEdge[edge]) {
        if (this.room[edge] > 0 && level[this.head[edge]] < 0) {
          level[this.head[edge]] = level[vertex] + 1;
          queue.push(this.head[edge]);
        }
      }
    }
    return level;
  }

  private saturateShortestPaths(level: Int32Array): void {
    const untried = Int32Array.from(this.firstEdge);
    const path: number[] = [];
    for (;;) {
      const vertex = path.length === 0 ? FlowNetwork.SOURCE : this.head[path[path.length - 1]];
      if (vertex === FlowNetwork.SINK) {
        this.augment(path);
        continue;
      }
      let edge = untried[vertex];
      while (edge >= 0 && !(this.room[edge] > 0 && level[this.head[edge]] === level[vertex] + 1)) {
        edge = this.nextEdge[edge];
      }
      untried[vertex] = edge;
      if (edge >= 0) path.push(edge);
      else if (path.pop() === undefined) return;
      else level[vertex] = -1;
    }
  }

  /** Pushes all that fits along the path, then cuts the path back to its first full edge. */
  private augment(path: number[]): void {
    const flow = path.reduce((least, edge) => Math.min(least, this.room[edge]), Number.POSITIVE_INFINITY);
    if (!Number.isFinite(flow)) throw new RangeError("the network has no finite cut");
    for (const edge of path) {
      this.room[edge] -= flow;
      this.room[edge ^ 1] += flow;
    }
    path.length = path.findIndex((edge) => this.room[edge] === 0);
  }
}
