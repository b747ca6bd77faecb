import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { ENTRIES } from '../package/entries.cjs';

const SILENT = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };
const ALL_ENTRIES = ENTRIES.map(({ folder, index }) =>
  folder ? `import * as ${folder} from './${index}.js';\nexport { ${folder} };` : `export * from './${index}.js';`,
).join('\n');

/** API Extractor's report of the package that is built in `root`. `jinflate/NAME` appears as the namespace `NAME`. */
export function apiReport(root: string): string {
  const scratch = mkdtempSync(path.join(tmpdir(), 'jinflate-api-'));
  const entry = path.join(root, 'dist/cjs/all-entries.d.ts');
  try {
    writeFileSync(entry, ALL_ENTRIES);
    const config = ExtractorConfig.prepare({
      configObject: {
        projectFolder: root,
        mainEntryPointFilePath: entry,
        newlineKind: 'lf',
        compiler: {
          overrideTsconfig: { files: [entry], compilerOptions: { strict: true, module: 'node20', types: ['node'] } },
        },
        apiReport: {
          enabled: true,
          reportFileName: 'report',
          reportFolder: scratch,
          reportTempFolder: scratch,
          includeForgottenExports: true,
        },
        messages: { extractorMessageReporting: SILENT, tsdocMessageReporting: SILENT },
      },
      configObjectFullPath: undefined,
      packageJsonFullPath: path.join(root, 'package.json'),
    });
    if (Extractor.invoke(config, { localBuild: true }).errorCount > 0) throw new Error('API Extractor failed');
    return readFileSync(path.join(scratch, 'report.api.md'), 'utf8').replace(
      /^ *\/\/ (@public|\(undocumented\)).*\n/gm,
      '',
    );
  } finally {
    rmSync(entry, { force: true });
    rmSync(scratch, { recursive: true });
  }
}
