import type { InputStream } from 'jinflate';
import { type Argument, Player } from './player.js';
import { ScriptedSource } from './scripted-source.js';

/** Plays a stream that reads the trace's input from a {@link ScriptedSource}. The twin of java/StreamPlayer.java. */
export abstract class StreamPlayer extends Player {
  #source!: ScriptedSource;

  /** Makes the stream, from the arguments of `new`. */
  protected abstract open(source: InputStream, args: Argument[]): InputStream;

  protected override play(name: string, args: Argument[]): unknown {
    switch (name) {
      case 'source':
        return void (this.#source = new ScriptedSource(this.data, ...(args as [number, boolean, number])));
      case 'new':
        return void (this.target = this.open(this.#source, args));
      case 'sourcePosition':
        return this.#source.position;
      case 'sourceCloseCount':
        return this.#source.closeCount;
      default:
        return super.play(name, args);
    }
  }
}
