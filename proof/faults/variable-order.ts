// The solver's choice of the next variable: a heap, by how often and how lately each took part in a conflict.

const DECAY = 0.92;
const LARGEST_ACTIVITY = 1e100;
const ABSENT = -1;

export class VariableOrder {
  private heap: number[] = [];
  private readonly places: number[] = [];
  private activities: number[] = [];
  private step = 1;

  /** A new variable comes early, since it belongs to the question at hand. */
  add(): void {
    this.activities.push(this.step);
    this.offer(this.places.push(ABSENT) - 1);
  }

  /** Keeps only the first `count` variables. */
  truncate(count: number): void {
    const kept = this.heap.filter((variable) => variable < count);
    this.heap = [];
    this.activities.length = count;
    this.places.length = count;
    this.places.fill(ABSENT);
    for (const variable of kept) this.offer(variable);
  }

  offer(variable: number): void {
    if (this.places[variable] === ABSENT) this.rise(variable, this.heap.push(variable) - 1);
  }

  bump(variable: number): void {
    this.activities[variable] += this.step;
    if (this.places[variable] !== ABSENT) this.rise(variable, this.places[variable]);
  }

  decay(): void {
    this.step /= DECAY;
    if (this.step < LARGEST_ACTIVITY) return;
    this.activities = this.activities.map((activity) => activity / LARGEST_ACTIVITY);
    this.step /= LARGEST_ACTIVITY;
  }

  take(): number | undefined {
    const { heap, activities } = this;
    const top = heap[0];
    const last = heap.pop();
    if (last === undefined) return undefined;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activities[last]) break;
      this.put(heap[child], place);
      place = child;
    }
    if (heap.length > 0) this.put(last, place);
    this.places[top] = ABSENT;
    return top;
  }

  private rise(variable: number, from: number): void {
    const { heap, activities } = this;
    let place = from;
    for (; place > 0 && activities[heap[(place - 1) >> 1]] < activities[variable]; place = (place - 1) >> 1)
      this.put(heap[(place - 1) >> 1], place);
    this.put(variable, place);
  }

  private put(variable: number, place: number): void {
    this.heap[place] = variable;
    this.places[variable] = place;
  }
}
