import { type Argument, invoke, Player } from './player.js';
import { ScriptedSink } from './scripted-sink.js';

/** Plays a class whose output goes to a {@link ScriptedSink}. The twin of java/SinkPlayer.java. */
export abstract class SinkPlayer extends Player {
  protected sink = new ScriptedSink();
  /** The deflater or checksum that the target was given. `part.name` calls it. */
  protected part: object = {};

  /** Makes the target, from the arguments of `new`. */
  protected abstract open(args: Argument[]): object;

  protected override play(name: string, args: Argument[]): unknown {
    if (name.startsWith('part.')) return invoke(this.part, name.slice('part.'.length), args);
    switch (name) {
      case 'new':
        return void (this.target = this.open(args));
      case 'fail':
        return void (this.sink.failing = args[0] as string);
      case 'withData':
        return super.play(args[0] as string, [this.data, args[1], args[2]]);
      case 'events':
        return this.sink.events;
      case 'content':
        return this.sink.content(args[0] as string, args[1] as Uint8Array);
      case 'written':
        return this.sink.bytes.toByteArray();
      default:
        return super.play(name, args);
    }
  }
}
