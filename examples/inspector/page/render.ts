// Puts a report on the page. What comes from the file goes in through `textContent` alone, so it stays text.
import {
  formatCount,
  formatNumber,
  formatSystem,
  formatTime,
  hexBytes,
  hexDump,
  textOrDump,
  visible,
} from './format.js';
import type { Ending, Member, Report } from './inspect.js';

const CONTEXT_SIZE = 64;
const MAX_EXTRA_SHOWN = 16;
const MAX_TEXT_SHOWN = 300;
const HEADER_CRC_FLAG = 2;

export function byId<Type extends HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

function element(tag: string, className: string, text = ''): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function shorten(text: string): string {
  return visible(text.slice(0, MAX_TEXT_SHOWN)) + (text.length > MAX_TEXT_SHOWN ? '…' : '');
}

function verdictOf({ ending, memberCount }: Report, fileSize: number): [title: string, detail: string] {
  const where = `at offset ${formatNumber(ending.offset)}`;
  const checked = `${formatCount(memberCount, 'member')}, with every CRC and size correct`;
  switch (ending.kind) {
    case 'intact':
      return ['Intact', `${checked}.`];
    case 'trailing':
      return [
        `Trailing data ${where}`,
        `${checked}, and then ${formatCount(fileSize - ending.offset, 'byte')} of something else.`,
      ];
    case 'damaged':
      return [
        `Damaged ${where}`,
        `“${ending.message}”. The fault shows here, and may have begun earlier in the member.`,
      ];
    case 'cut':
      return [`Cut short ${where}`, 'The file ends inside a member.'];
    case 'foreign':
      return ['Not a gzip file', 'It does not start with the bytes 1f 8b.'];
  }
}

function notesOf({ header: { comment, extra, flags } }: Member): string {
  const more = extra && extra.length > MAX_EXTRA_SHOWN ? ` … (${formatCount(extra.length, 'byte')})` : '';
  return [
    comment !== null && `comment: ${shorten(comment)}`,
    extra && `extra: ${hexBytes(extra.subarray(0, MAX_EXTRA_SHOWN))}${more}`,
    flags & HEADER_CRC_FLAG && 'header CRC',
  ]
    .filter(Boolean)
    .join('\n');
}

function rowOf(member: Member, ending: Ending): HTMLElement {
  const { header, size, end } = member;
  const row = element('tr', end === undefined ? ending.kind : 'intact');
  row.append(
    element('td', 'offset number', formatNumber(header.offset)),
    element('td', 'name', shorten(header.name ?? '')),
    element('td', 'number', end === undefined ? '' : formatNumber(end - header.offset)),
    element('td', 'size number', formatNumber(size)),
    element('td', 'time', formatTime(header.mtime)),
    element('td', 'system', formatSystem(header.os)),
    element('td', 'notes', notesOf(member)),
    element('td', 'state', end === undefined ? ending.kind : 'CRC ok'),
  );
  return row;
}

/** The file as a bar, with a segment for each member and one for the rest. */
function segmentsOf({ members, checkedSize, ending }: Report, fileSize: number): HTMLElement[] {
  const ends = members.flatMap(({ end }) => end ?? []);
  const spans: [kind: string, end: number][] = [...ends, checkedSize].map((end) => ['intact', end]);
  spans.push([ending.kind, fileSize]);
  return spans.flatMap(([kind, end], index) => {
    const start = spans[index - 1]?.[1] ?? 0;
    const segment = element('span', kind);
    segment.style.flexGrow = String(end - start);
    segment.title = `${formatNumber(start)} to ${formatNumber(end)}`;
    return end > start ? segment : [];
  });
}

export function showStart(file: File): void {
  byId('file-name').textContent = visible(file.name);
  byId('sizes').textContent = formatCount(file.size, 'byte');
  byId('report').hidden = false;
  byId('report').ariaBusy = 'true';
  showProgress(0);
}

export function showProgress(fraction: number): void {
  byId<HTMLProgressElement>('progress').value = fraction;
}

/** Shows only a verdict. */
export function showVerdict(kind: Ending['kind'], title: string, detail: string): void {
  byId('verdict').className = kind;
  byId('verdict').replaceChildren(element('strong', '', title), element('span', '', detail));
  for (const id of ['map', 'members-section', 'context-section', 'preview-section']) byId(id).hidden = true;
  byId('report').ariaBusy = 'false';
}

/** The part of the file to show beside an ending. */
export function contextRange({ kind, offset }: Ending): [start: number, end: number] {
  const before = kind === 'cut' ? CONTEXT_SIZE : kind === 'damaged' ? CONTEXT_SIZE / 2 : 0;
  const start = Math.max(0, offset - before);
  return [start, start + CONTEXT_SIZE];
}

export function showReport(report: Report, fileSize: number, context: Uint8Array): void {
  const { members, memberCount, decodedSize, preview, ending } = report;
  showVerdict(ending.kind, ...verdictOf(report, fileSize));
  if (memberCount > 0) byId('sizes').append(` → ${formatCount(decodedSize, 'byte')}`);
  byId('map').replaceChildren(...segmentsOf(report, fileSize));
  byId('members').replaceChildren(...members.map((member) => rowOf(member, ending)));
  byId('members-note').textContent =
    members.length < memberCount ? `${members.length} of ${formatNumber(memberCount)}` : '';
  byId('context').textContent = hexDump(context, contextRange(ending)[0]);
  byId('preview').textContent = textOrDump(preview);
  byId('preview-note').textContent =
    preview.length < decodedSize ? `the first ${formatCount(preview.length, 'byte')}` : '';

  byId('map').hidden = byId('members-section').hidden = memberCount === 0;
  byId('context-section').hidden = context.length === 0;
  byId('preview-section').hidden = preview.length === 0;
}
