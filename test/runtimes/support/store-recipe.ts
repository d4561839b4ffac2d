import { readPage } from "../../support/pages";

/** The block of docs/stores.md that exports the function `name`. */
export function storeRecipe(name: string): string {
  const blocks = [...readPage("docs/stores.md").matchAll(/^```js recipe\r?\n(.*?)^```/gms)];
  const block = blocks.find(([, code]) => code.includes(`export function ${name}(`));
  if (!block) throw new Error(`The page has no ${name}`);
  return block[1];
}
