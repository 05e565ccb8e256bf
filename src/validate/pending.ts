/** The most answers that async validators owe at a time. Each holds memory, and often a query. */
export const MOST_PENDING = 1000;

/** The answers that async validators still owe, and the work that waits until they have come. */
export class Pending {
  readonly #postponed: (() => void)[] = [];
  /** None rejects. */
  readonly answers: Promise<void>[] = [];

  get isFull(): boolean {
    return this.answers.length >= MOST_PENDING;
  }

  /** Work runs in the order in which it would have run at once. */
  postpone(work: () => void): void {
    this.#postponed.push(work);
  }

  /** Resolves when all is done. No answer is owed when a piece of work starts. */
  async finish(): Promise<void> {
    const stack: (() => void)[] = [];
    for (;;) {
      while (this.answers.length > 0) await Promise.all(this.answers.splice(0));
      stack.push(...this.#postponed.splice(0).reverse());
      const work = stack.pop();
      if (!work) return;
      work();
    }
  }
}
