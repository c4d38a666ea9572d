/** Node-RED's guidelines keep a status under 20 characters. */
export const MAX_CHARACTERS = 19;

/** Quoted, because the editor would look a bare word up as a translation key. */
export function quoted(text: string, room = MAX_CHARACTERS): string {
  const characters = [...text.slice(0, 2 * room)];
  return characters.length > room - 2
    ? `"${characters.slice(0, room - 3).join('')}…"`
    : `"${text}"`;
}
