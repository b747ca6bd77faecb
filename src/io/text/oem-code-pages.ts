// The code pages in which Windows writes the names in a zip archive. `TextDecoder` has few of them.
import { REPLACEMENT } from './chars.js';
import type { BuiltInCharset } from './charset-decoder.js';
import { codePage, CP437_UPPER_HALF } from './single-byte.js';

/** `count` characters in Unicode's order. */
function run(first: number, count: number): string {
  return String.fromCharCode(...Array.from({ length: count }, (_, i) => first + i));
}

function unassigned(count: number): string {
  return REPLACEMENT.repeat(count);
}

/** Each is given by its bytes 0x80 to 0xff. */
export function oemCodePages(): BuiltInCharset[] {
  return [
    codePage(
      'Cp737',
      'x-ibm737 737 cp737 ibm-737 ibm737',
      'ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσςτυφχψ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
        '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■\u00a0',
    ),
    codePage(
      'Cp775',
      'ibm775 775 cp775 ibm-775',
      'ĆüéāäģåćłēŖŗīŹÄÅÉæÆōöĢ¢ŚśÖÜø£Ø×¤ĀĪóŻżź”¦©®¬½¼Ł«»░▒▓│┤ĄČĘĖ╣║╗╝ĮŠ┐' +
        '└┴┬├─┼ŲŪ╚╔╩╦╠═╬Žąčęėįšųūž┘┌█▄▌▐▀ÓßŌŃõÕµńĶķĻļņĒŅ’\u00ad±“¾¶§÷„°∙·¹³²■\u00a0',
    ),
    codePage(
      'Cp850',
      'ibm850 850 cp850 cspc850multilingual ibm-850',
      'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
        '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
    ),
    codePage(
      'Cp852',
      'ibm852 852 cp852 cspcp852 ibm-852',
      'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐' +
        '└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0',
    ),
    codePage(
      'Cp857',
      'ibm857 857 cp857 csibm857 ibm-857',
      'ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
        '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\ufffdÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\ufffd×ÚÛÙìÿ¯´\u00ad±\ufffd¾¶§÷¸°¨·¹³²■\u00a0',
    ),
    codePage(
      'Cp862',
      'ibm862 862 cp862 csibm862 cspc862latinhebrew ibm-862',
      run(0x5d0, 27) + CP437_UPPER_HALF.slice(27),
    ),
    codePage(
      'Cp866',
      'ibm866 866 cp866 csibm866 ibm-866',
      'АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмноп░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
        '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀рстуфхцчшщъыьэюяЁёЄєЇїЎў°∙·√№¤■\u00a0',
    ),
    codePage(
      'Cp874',
      'x-ibm874 874 cp874 ibm-874 ibm874',
      ['€', unassigned(31), '\u0e48', run(0xe01, 58), '\u0e49\u0e4a\u0e4b\u0e4c', run(0xe3f, 29), '¢¬¦\u00a0'].join(''),
    ),
    codePage(
      'MS874',
      'x-windows-874 ms-874 ms874 windows-874',
      [
        '€',
        unassigned(4),
        '…',
        unassigned(11),
        '‘’“”•–—',
        unassigned(8),
        '\u00a0',
        run(0xe01, 58),
        unassigned(4),
        run(0xe3f, 29),
        unassigned(4),
      ].join(''),
    ),
  ];
}
