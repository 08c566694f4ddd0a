/**
 * Lets work on one key go one at a time. Those that wait here hold no database connection, as they would while
 * waiting for the row's lock.
 */
export class WaitingLines {
  private readonly last = new Map<string, Promise<unknown>>();

  /** Gives up with a lock timeout if its turn has not come in `seconds`. */
  async join<Result>(key: string, seconds: number, work: () => Promise<Result>): Promise<Result> {
    const ahead = this.last.get(key);
    const mine = ahead ? within(seconds, ahead).then(work) : work();
    const line = Promise.allSettled([ahead, mine]).then(() => {
      if (this.last.get(key) === line) this.last.delete(key);
    });
    this.last.set(key, line);
    return mine;
  }
}

function within(seconds: number, turn: Promise<unknown>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('Lock timeout')), seconds * 1000);
    void turn.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
