// One-line faults in a JavaScript source. Stryker's instrumenter leaves numbers, shifts and bitwise operators alone,
// and in a decoder those are where the faults are.
import ts from 'typescript';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface Fault extends Edit {
  line: number;
  /** The index of the innermost statement round it, in {@link statementsOf}. */
  statement: number;
}

// prettier-ignore
const OPERATORS: Record<string, string[] | undefined> = {
  '<': ['<=', '>='], '<=': ['<', '>'], '>': ['>=', '<='], '>=': ['>', '<'],
  '==': ['!='], '!=': ['=='], '===': ['!=='], '!==': ['==='], '&&': ['||'], '||': ['&&'],
  '+': ['-'], '-': ['+'], '*': ['/'], '/': ['*'], '%': ['*'], '++': ['--'], '--': ['++'],
  '<<': ['>>'], '>>': ['<<'], '>>>': ['<<', '>>'], '&': ['|'], '|': ['&'], '^': ['|'],
  '+=': ['-=', '='], '-=': ['+='], '<<=': ['>>='], '>>=': ['<<='], '>>>=': ['<<='], '&=': ['|='], '|=': ['&='], '^=': ['|='],
  '!': [''], '~': [''],
};

export function parse(source: string): ts.SourceFile {
  return ts.createSourceFile('decoder.js', source, ts.ScriptTarget.Latest, true);
}

/** Every node, in the order of the source. */
export function nodesOf(root: ts.Node): ts.Node[] {
  const nodes = [root];
  root.forEachChild((child) => void nodes.push(...nodesOf(child)));
  return nodes;
}

/** The statements that stand in a list, so that another can be put before them. */
export function statementsOf(file: ts.SourceFile): ts.Node[] {
  return nodesOf(file).filter((node) => ts.isStatement(node) && 'statements' in node.parent);
}

/** The edits may not overlap. */
export function edited(source: string, edits: Edit[]): string {
  const lastFirst = [...edits].reverse().sort((a, b) => b.start - a.start);
  return lastFirst.reduce((result, { start, end, text }) => result.slice(0, start) + text + result.slice(end), source);
}

/** Each operator swapped, each number off by one, each condition fixed, and each simple statement left out. */
export function faultsOf(file: ts.SourceFile): Fault[] {
  const indexes = new Map(statementsOf(file).map((statement, index) => [statement, index]));
  return nodesOf(file).flatMap((node) =>
    editsOf(node).map((edit) => ({
      ...edit,
      line: file.getLineAndCharacterOfPosition(edit.start).line + 1,
      statement: indexes.get(ts.findAncestor(node, (ancestor) => indexes.has(ancestor))!)!,
    })),
  );
}

function editsOf(node: ts.Node): Edit[] {
  if (ts.isBinaryExpression(node)) return swapped(node.operatorToken);
  if (ts.isPrefixUnaryExpression(node)) return swapped(node.getFirstToken()!);
  if (ts.isPostfixUnaryExpression(node)) return swapped(node.getLastToken()!);
  if (ts.isNumericLiteral(node)) return replaced(node, [`(${Number(node.text) + 1})`, `(${Number(node.text) - 1})`]);
  if (ts.isIfStatement(node)) return replaced(node.expression, ['true', 'false']);
  if (ts.isConditionalExpression(node)) return replaced(node.condition, ['true', 'false']);
  if (ts.isExpressionStatement(node) || ts.isBreakOrContinueStatement(node)) return replaced(node, [';']);
  return [];
}

function swapped(operator: ts.Node): Edit[] {
  return replaced(operator, OPERATORS[operator.getText()] ?? []);
}

function replaced(node: ts.Node, texts: string[]): Edit[] {
  return texts.map((text) => ({ start: node.getStart(), end: node.end, text }));
}
