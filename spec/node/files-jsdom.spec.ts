/** @jest-environment jsdom */
import { pathToFileURL } from 'node:url';
import { BufferedReader, GZIPInputStream, InputStreamReader } from 'jinflate';
import { FileInputStream } from 'jinflate/node';

it('reads text from a file: URL under jsdom, which has a URL of its own and no TextDecoder', () => {
  const file = new FileInputStream(pathToFileURL(`${__dirname}/../../samples/hello.txt.gz`));
  const reader = new BufferedReader(new InputStreamReader(new GZIPInputStream(file)));
  expect(reader.readLine()).toBe('Hello from jinflate!');
  reader.close();
});
