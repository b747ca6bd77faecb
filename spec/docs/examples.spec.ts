import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const root = path.join(__dirname, '../..');
const pages = [
  'README.md',
  'examples/README.md',
  'conformance-vectors/README.md',
  ...readdirSync(path.join(root, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(path.join(root, page), 'utf8');

/** Each `js` block is a whole program. A `text` block right after it is what it prints. */
const examples = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```js\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)].map(([, program, output], i) => ({
    name: `${page}, example ${i + 1}`,
    program,
    output,
  })),
);

function anchorsOf(file) {
  const headings = [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)];
  return headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('the docs', () => {
  it.each(examples)('run on the built package, and print what they say: $name', ({ program, output }) => {
    const printed = execFileSync(process.execPath, ['--input-type=module'], { cwd: root, input: program }).toString();
    expect(printed.trimEnd()).toBe(output?.trimEnd());
  });

  it.each(pages)('link only to files and headings that exist: %s', (page) => {
    const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
    const broken = links.filter(([, target, anchor]) => {
      const file = path.join(root, target ? path.join(path.dirname(page), target) : page);
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
