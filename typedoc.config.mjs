// The reference. `npm run docs` builds it, and fails on an export or a member that has no comment, on a signature that
// uses a type that is not exported, and on a broken link.
import { Comment, CommentTag, Converter, ReflectionKind } from 'typedoc';
import { ENTRIES } from './tools/package/entries.cjs';

/** Many classes have the 40 fields of `ZipConstants`. They get one comment, and a group that keeps them out of the way. */
function groupZipConstants({ converter }) {
  converter.on(Converter.EVENT_CREATE_DECLARATION, (_context, member) => {
    if (!/^(LOC|EXT|CEN|END)[A-Z]{3}$/.test(member.name)) return;
    const group = new CommentTag('@group', [{ kind: 'text', text: 'Zip constants' }]);
    member.comment = new Comment([{ kind: 'text', text: 'As in `java.util.zip.ZipConstants`.' }], [group]);
  });
}

/** TypeDoc's own check comes too late for these: by then a class with no comment has been given its parent's. */
function requireOwnComments({ converter, logger }) {
  converter.on(Converter.EVENT_CREATE_DECLARATION, (_context, declaration) => {
    if (declaration.kindOf(ReflectionKind.ClassOrInterface) && !declaration.comment) {
      logger.warn(`${declaration.getFriendlyFullName()} has no comment of its own`);
    }
  });
}

export default {
  entryPoints: ENTRIES.map(({ index }) => `src/${index}.ts`),
  tsconfig: 'tsconfig.build.json',
  out: 'build/reference',
  readme: 'none',
  disableSources: true,
  excludeInternal: true,
  // Or every exception would list the members of `Error`, and `ZlibTransform` those of Node's streams.
  excludeExternals: true,
  plugin: [groupZipConstants, requireOwnComments],
  useFirstParagraphOfCommentAsSummary: true,
  navigation: { includeFolders: false, includeGroups: true },
  groupOrder: ['Functions', 'Classes', 'Constructors', 'Methods', '*', 'Zip constants'],
  validation: { notDocumented: true, notExported: true, invalidLink: true },
  treatWarningsAsErrors: true,
  // `npm run lint` checks the types.
  skipErrorChecking: true,
};
