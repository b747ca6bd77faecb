/** @jest-environment jsdom */
import { pathToFileURL } from 'node:url';
import { BufferedReader, GZIPInputStream, InputStreamReader } from 'jinflate';
import { FileInputStream, JarFile, ZipFile } from 'jinflate/node';

it('reads text from a file: URL under jsdom, which has a URL of its own and no TextDecoder', () => {
  const file = new FileInputStream(pathToFileURL(`${__dirname}/../../samples/hello.txt.gz`));
  const reader = new BufferedReader(new InputStreamReader(new GZIPInputStream(file)));
  expect(reader.readLine()).toBe('Hello from jinflate!');
  reader.close();
});

it.each([ZipFile, JarFile])('opens a file: URL as a %p under jsdom', (Class) => {
  const zip = new Class(pathToFileURL(`${__dirname}/../../samples/hello.jar`));
  expect(zip.getEntry('hello.txt').getSize()).toBe(18);
  zip.close();
});
