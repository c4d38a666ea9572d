/** A chip's control fields by their datasheet names. A flag counts as 1 or 0. */
export type Fields = Readonly<Record<string, number | boolean>>;

/** Fields as read back from the wire. */
export type FieldValues = Readonly<Record<string, number>>;

/** A mistake here is one in a chip's file, and would otherwise show only as a blank glass. */
export function fieldValue(fields: Fields, name: string, bits: number): number {
  if (!Object.hasOwn(fields, name)) throw new Error(`Nothing sets the field ${name}.`);
  const value = Number(fields[name]);
  const fits = Number.isInteger(value) && value >= 0 && value < 2 ** bits;
  if (!fits) throw new Error(`The field ${name} has ${bits} bits and cannot hold ${value}.`);
  return value;
}

export function checkAllFieldsExist(fields: Fields, names: ReadonlySet<string>): void {
  const stray = Object.keys(fields).find((name) => !names.has(name));
  if (stray !== undefined) throw new Error(`The chip has no field ${stray}.`);
}
