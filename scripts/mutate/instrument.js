// Rewrites a source file so that it holds all of its mutants, each behind a switch of switches.js.

import ts from "typescript";
import { SWAPS } from "./switches.js";

const COMPARISONS = new Set(["<", "<=", ">", ">=", "===", "!=="]);

const operatorOf = (node) => (ts.isBinaryExpression(node) ? node.operatorToken.getText() : "");
const isText = (node) => ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);

/** The values to force on a condition, without those that another mutant already stands for. */
function forcedValues(node) {
  const { parent } = node;
  const own = operatorOf(node);
  if (own === "&&" || own === "||" || node.kind === ts.SyntaxKind.TrueKeyword) return [];
  const outer = operatorOf(parent);
  if (outer === "&&" || outer === "||")
    return node === parent.operatorToken ? [] : [outer === "&&"];
  const isTested = ts.isIfStatement(parent) ? parent.expression : parent.condition;
  if (ts.isIterationStatement(parent) && node === isTested) return [false];
  return node === isTested || COMPARISONS.has(own) ? [true, false] : [];
}

/** Counts the turns of each loop. If `isMutated`, also appends to `mutants`, by switch number. */
export function instrument(file, source, mutants, isMutated) {
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
  const repeats = new Map();

  function add(node, change) {
    const { line } = tree.getLineAndCharacterOfPosition(node.getStart());
    const code = node.getText().replace(/\s+/g, " ").slice(0, 80);
    // The name holds no line number, so that a result outlasts edits elsewhere in the file.
    const name = `${file} ${source.split("\n")[line].trim()} ${code} ${change}`;
    repeats.set(name, (repeats.get(name) ?? 0) + 1);
    const label = `${file}:${line + 1}  ${code}  =>  ${change}`;
    return mutants.push({ file, name: `${name} ${repeats.get(name)}`, label }) - 1;
  }

  function withChildren(node) {
    let text = "";
    let at = node.getStart();
    node.forEachChild((child) => {
      text += source.slice(at, child.getStart()) + rewrite(child);
      at = child.end;
    });
    return text + source.slice(at, node.end);
  }

  function mutate(node) {
    const operator = operatorOf(node);
    if (Object.hasOwn(SWAPS, operator) && !isText(node.left) && !isText(node.right)) {
      const id = add(node, SWAPS[operator]);
      return `$mutant["${operator}"](${id}, ${rewrite(node.left)}, ${rewrite(node.right)})`;
    }
    const text = withChildren(node);
    if (ts.isExpressionStatement(node) && !text.startsWith("super(")) {
      return `{ if (!$mutant.isOn(${add(node, "removed")})) ${text} }`;
    }
    let other;
    if (ts.isNumericLiteral(node) && node.parent.name !== node) other = Number(node.text) + 1;
    if (node.kind === ts.SyntaxKind.TrueKeyword && !ts.isWhileStatement(node.parent)) other = false;
    if (node.kind === ts.SyntaxKind.FalseKeyword) other = true;
    if (other === undefined) return text;
    return `($mutant.isOn(${add(node, `${other} in ${node.parent.getText().slice(0, 40).split("\n")[0]}`)}) ? ${other} : ${text})`;
  }

  function rewrite(node) {
    if (ts.isTypeNode(node) || isText(node)) return node.getText();
    let text = isMutated ? mutate(node) : withChildren(node);
    for (const value of isMutated ? forcedValues(node) : []) {
      text = `$mutant.force(${add(node, value)}, ${value}, ${text})`;
    }
    const isLoopBody = ts.isIterationStatement(node.parent) && node.parent.statement === node;
    return isLoopBody ? `{ $mutant.turn(); ${text} }` : text;
  }

  return tree.statements.map(rewrite).join("\n");
}
