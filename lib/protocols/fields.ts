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

/** Where each field is in a register. */
export type FieldPlaces = Readonly<Record<string, readonly [lowestBit: number, bits: number]>>;

export function packFields(places: FieldPlaces, fields: Fields): number {
  checkAllFieldsExist(fields, new Set(Object.keys(places)));
  let value = 0;
  for (const [name, [lowestBit, bits]] of Object.entries(places))
    value |= fieldValue(fields, name, bits) << lowestBit;
  return value;
}

export function unpackFields(places: FieldPlaces, value: number): FieldValues {
  const fields: Record<string, number> = {};
  for (const [name, [lowestBit, bits]] of Object.entries(places))
    fields[name] = (value >> lowestBit) % 2 ** bits;
  return fields;
}
