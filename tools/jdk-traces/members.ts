// Writes recorded/members.txt: what `javap -protected` lists for java.util.zip and java.util.jar, as plain names.
//
//   npx tsx tools/jdk-traces/members.ts
import { execFileSync } from 'node:child_process';
import { realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { runCommand } from '../shared/command.js';
import { findJava25 } from '../shared/jdk.js';
import { findProgram } from '../shared/programs.js';

interface JavaClass {
  name: string;
  declaration: string;
  members: string[];
}

/** `Attributes.Name` for `java.util.jar.Attributes$Name`. A constructor is `new`, and a static member starts with `.`. */
function parseClass(listing: string): JavaClass {
  const [declaration, ...lines] = listing.trim().split('\n').slice(1, -1);
  const fullName = /(?:class|interface) ([\w.$]+)/.exec(declaration)?.[1] ?? '';
  const members = lines.map((line) => {
    const name = /([\w.$]+)(?:\(|;$)/.exec(line)?.[1] ?? '';
    return name === fullName ? 'new' : / static /.test(line) ? `.${name}` : name;
  });
  return { name: fullName.replace(/.*\./, '').replace('$', '.'), declaration, members };
}

function main(): void {
  const java = findJava25();
  const bin = path.dirname(realpathSync(path.isAbsolute(java) ? java : (findProgram(java) as string)));
  const run = (tool: string, ...args: string[]): string =>
    execFileSync(path.join(bin, tool), args, { encoding: 'utf8' });
  const files = run('jimage', 'list', '--include', 'regex:/java.base/java/util/(zip|jar)/.*', `${bin}/../lib/modules`);
  const names = [...files.matchAll(/(\S+)\.class/g)].map(([, name]) => name.replaceAll('/', '.'));
  const classes = run('javap', '-protected', ...names)
    .split(/^(?=Compiled from)/m)
    .map(parseClass);

  // The interface is hidden, but its fields show in the classes that implement it.
  const constants = classes.find(({ name }) => name === 'ZipConstants')?.members ?? [];
  const lines = classes
    .filter(({ declaration }) => declaration.startsWith('public'))
    .map(({ name, declaration, members }) => {
      const all = /ZipConstants\b/.test(declaration) ? [...members, ...constants] : members;
      return `${name}: ${[...new Set(all)].join(' ')}\n`;
    });
  writeFileSync(path.join(__dirname, 'recorded/members.txt'), lines.join(''));
}

runCommand(main);
