/** The switches of a simulated key matrix, by their place in it. */
export class Switches {
  private readonly closed = new Map<number, { row: number; column: number }>();

  constructor(private readonly columns: number) {}

  /** Switches are numbered along each row in turn, from 1. */
  set(number: number, isClosed: boolean): void {
    const { columns } = this;
    const place = { row: Math.ceil(number / columns), column: ((number - 1) % columns) + 1 };
    if (isClosed) this.closed.set(number, place);
    else this.closed.delete(number);
  }

  openAll(): void {
    this.closed.clear();
  }

  /** The numbers of the switches that seem closed to a chip that drives these rows, in order. */
  sense(rows: readonly number[], hasDiodes: boolean): number[] {
    if (this.closed.size === 0) return [];
    const numbers = rows.flatMap((row) =>
      [...this.columnsReached(row, hasDiodes)].map((column) => (row - 1) * this.columns + column),
    );
    return numbers.sort((left, right) => left - right);
  }

  /** Without diodes, current also runs backwards through closed switches into other rows. */
  private columnsReached(row: number, hasDiodes: boolean): Set<number> {
    const switches = [...this.closed.values()];
    const liveRows = new Set([row]);
    const reached = new Set<number>();
    for (const liveRow of liveRows) {
      for (const { column } of switches.filter((key) => key.row === liveRow)) {
        reached.add(column);
        const onColumn = hasDiodes ? [] : switches.filter((key) => key.column === column);
        for (const key of onColumn) liveRows.add(key.row);
      }
    }
    return reached;
  }
}
