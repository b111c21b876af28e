/** Text for an attribute or element of HTML or XML, which have no way to write most control characters. */
export function escapeMarkup(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, " ").replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
