// Builds dist/jinflate.mjs. A bundler drops a module of the package that is not imported, but from a single file it
// drops only what it can prove harmless, and a computed key or a call is enough to stop it. So each such declaration
// is wrapped in a call that is marked pure.
import { rollup } from 'rollup';

const pure = (expression) => `/* @__PURE__ */ (() => (${expression}))()`;

/** The text of a top-level statement, in a form that a bundler can drop. */
function droppable(statement, textOf) {
  if (statement.type === 'ClassDeclaration') {
    const needsWrap = statement.body.body.some((member) => member.computed || (member.static && member.value));
    return needsWrap ? `const ${statement.id.name} = ${pure(textOf(statement))};` : textOf(statement);
  }
  if (statement.type === 'VariableDeclaration') {
    return statement.declarations.map((each) => droppableVariable(statement.kind, each, textOf)).join('\n');
  }
  // tsc's alias for a class that names itself: `var _a; class A {} _a = A;`
  const isAlias = /^_a[\w$]* = [\w$]+;$/.test(textOf(statement));
  return isAlias ? `var ${textOf(statement)}` : textOf(statement);
}

function droppableVariable(kind, { id, init }, textOf) {
  if (!init) return `${kind} ${id.name};`;
  if (id.type === 'Identifier') {
    const isHarmless = ['Literal', 'ArrowFunctionExpression'].includes(init.type);
    return `${kind} ${id.name} = ${isHarmless ? textOf(init) : pure(textOf(init))};`;
  }
  // `const [a, b] = list`
  const list = `${id.elements[0].name}$list`;
  const elements = id.elements.map(({ name }, i) => `${name} = ${pure(`${list}[${i}]`)}`);
  return `${kind} ${list} = ${pure(textOf(init))}, ${elements.join(', ')};`;
}

export async function buildSingleFile(banner, cache) {
  const makeDroppable = {
    name: 'make-droppable',
    renderChunk(code) {
      const textOf = ({ start, end }) => code.slice(start, end);
      const statements = this.parse(code).body.map((statement) => droppable(statement, textOf));
      return `${banner}\n${statements.join('\n')}\n`;
    },
  };
  const bundle = await rollup({ input: 'dist/esm/index.js', plugins: [makeDroppable], cache });
  await bundle.write({ file: 'dist/jinflate.mjs', format: 'es' });
}
