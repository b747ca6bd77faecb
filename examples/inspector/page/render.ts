// Puts a report on the page. What comes from the file goes in through `textContent` alone, so it stays text.
import { asText, asTyped } from './content.js';
import type { Finding } from './findings.js';
import {
  formatCount,
  formatNumber,
  formatSystem,
  formatTime,
  hexBytes,
  hexDump,
  NOT_STORED,
  visible,
  visibleLines,
} from './format.js';
import type { Member, Report } from './inspect.js';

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

function notesOf({ header: { comment, extra, flags } }: Member): string {
  const more = extra && extra.length > MAX_EXTRA_SHOWN ? ` … (${formatCount(extra.length, 'byte')})` : '';
  return [
    comment !== null && `comment: ${shorten(asTyped(comment))}`,
    extra && `extra: ${hexBytes(extra.subarray(0, MAX_EXTRA_SHOWN))}${more}`,
    flags & HEADER_CRC_FLAG && 'header CRC',
  ]
    .filter(Boolean)
    .join('\n');
}

function severityOf({ state }: Member): string {
  return state === 'CRC ok' ? 'intact' : 'error';
}

function rowOf(member: Member): HTMLElement {
  const { number, header, start, end, size, state } = member;
  const isWhole = state !== 'damaged' && state !== 'cut short';
  const cells = [
    element('td', 'ordinal number', formatNumber(number)),
    element('td', 'name', header.fileName === null ? NOT_STORED : shorten(header.fileName)),
    element('td', 'state', state),
    element('td', 'size number', formatNumber(size)),
    element('td', 'number', isWhole ? formatNumber(end - start) : 'unknown'),
    element('td', 'offset number', formatNumber(start)),
    element('td', 'time', formatTime(header.mtime)),
    element('td', 'system', formatSystem(header.os)),
    element('td', 'notes', notesOf(member) || 'none'),
  ];
  // On a narrow screen each cell shows its own heading.
  document
    .querySelectorAll('th')
    .forEach((heading, column) => (cells[column].dataset.label = heading.textContent ?? ''));
  cells[1].classList.toggle('absent', header.fileName === null);
  cells[6].classList.toggle('absent', header.mtime === 0);
  cells[8].classList.toggle('absent', !notesOf(member));
  const row = element('tr', severityOf(member));
  row.append(...cells);
  return row;
}

/** The file as a bar, with a segment for each member that is listed, and for what lies between and after them. */
function segmentsOf({ members, unlistedFaults, membersEnd }: Report, fileSize: number): HTMLElement[] {
  const spans = members.flatMap((member, index): [kind: string, end: number][] => {
    const followsUnlisted = member.number > (members[index - 1]?.number ?? 0) + 1;
    return [
      [followsUnlisted ? 'intact' : 'unread', member.start],
      [severityOf(member), member.end],
    ];
  });
  if (unlistedFaults) spans.push(['intact', unlistedFaults.start], ['error', unlistedFaults.end]);
  spans.push(['intact', membersEnd], ['unread', fileSize]);
  return spans.flatMap(([kind, end], index) => {
    const start = spans[index - 1]?.[1] ?? 0;
    const segment = element('span', kind);
    segment.style.setProperty('--start', `${(100 * start) / fileSize}%`);
    segment.style.width = `${(100 * (end - start)) / fileSize}%`;
    segment.title = `${formatNumber(start)} to ${formatNumber(end)}${kind === 'unread' ? ', not read' : ''}`;
    return end > start ? segment : [];
  });
}

export function showStart(file: File, leftOut: File[]): void {
  const others =
    leftOut.length === 1 ? `${visible(leftOut[0].name)} was` : `${formatNumber(leftOut.length)} others were`;
  byId('left-out').textContent = leftOut.length > 0 ? `The page takes one file at a time, so ${others} left out.` : '';
  byId('file-name').textContent = visible(file.name);
  byId('sizes').textContent = formatCount(file.size, 'byte');
  byId('report').hidden = false;
  byId('report').ariaBusy = 'true';
  showProgress(0);
  scrollTo(0, 0);
}

export function showProgress(fraction: number): void {
  byId<HTMLProgressElement>('progress').value = fraction;
}

function noticeOf(kind: string, title: string, detail: string): HTMLElement {
  const notice = element('p', kind);
  notice.append(element('strong', '', title), element('span', '', detail));
  return notice;
}

function showOnly(notices: HTMLElement[]): void {
  byId('verdict').replaceChildren(...notices);
  for (const id of ['map', 'members-section', 'context-section', 'preview-section']) byId(id).hidden = true;
  byId('report').ariaBusy = 'false';
}

export function showFailure(message: string): void {
  showOnly([noticeOf('error', 'Could not be read', message)]);
}

/** The errors, and then the warnings. */
export function worstFirst(findings: Finding[]): Finding[] {
  return ['error', 'warning'].flatMap((kind) => findings.filter(({ severity }) => severity === kind));
}

function noticesOf({ findings, findingCount, memberCount }: Report): HTMLElement[] {
  const notices = worstFirst(findings).map(({ severity, title, detail }) => noticeOf(severity, title, detail));
  if (findingCount > findings.length)
    notices.push(element('p', 'unread', `And ${formatNumber(findingCount - findings.length)} more.`));
  if (findings.every(({ severity }) => severity === 'warning')) {
    const checked = `${formatCount(memberCount, 'member')}, with every CRC and length correct.`;
    notices.push(noticeOf('intact', findings.length === 0 ? 'Intact' : 'What was read is good', checked));
  }
  return notices;
}

function showPreview({ preview, decodedSize }: Report): void {
  const isCut = preview.length < decodedSize;
  const text = asText(preview, isCut);
  const form = text !== undefined ? 'as UTF-8 text' : 'in hexadecimal, since it is not text';
  byId('preview').textContent = text !== undefined ? visibleLines(text) : hexDump(preview);
  byId('preview-note').textContent = isCut ? `the first ${formatCount(preview.length, 'byte')}, ${form}` : form;
  byId('preview-section').hidden = preview.length === 0;
}

/** `context` is the part of the file to show with the worst finding. */
export function showReport(report: Report, fileSize: number, context: { bytes: Uint8Array; offset: number }): void {
  const { members, memberCount, decodedSize } = report;
  showOnly(noticesOf(report));
  if (memberCount > 0) byId('sizes').append(` → ${formatCount(decodedSize, 'byte')}`);
  byId('map').replaceChildren(...segmentsOf(report, fileSize));
  byId('members').replaceChildren(...members.map(rowOf));
  byId('members-note').textContent =
    members.length < memberCount ? `${members.length} of ${formatNumber(memberCount)}` : '';
  byId('map').hidden = byId('members-section').hidden = memberCount === 0;
  byId('context').textContent = hexDump(context.bytes, context.offset);
  byId('context-note').textContent = `from offset ${formatNumber(context.offset)}`;
  byId('context-section').hidden = context.bytes.length === 0;
  showPreview(report);
  for (const panel of document.querySelectorAll('.panel')) panel.scrollTo(0, 0);
}
