import { Engine } from '../../client/engine';
import type { Catalogue, MethodDescription } from '../../model/catalogue';

/** An idle child holds a table and its draws. A fit that loses its child makes them again from its seed. */
const MOST_IDLE = 3;

/** Every child process of this window. */
export class Engines {
  /** The least recently used first. */
  private readonly living = new Set<Engine>();
  private known?: Catalogue;

  constructor(
    private readonly script: string,
    private readonly threads: () => number,
  ) {}

  start(): Engine {
    const engine = new Engine({ script: this.script, threads: this.threads(), onIdle: (idle) => this.rest(idle) });
    this.living.add(engine);
    return engine;
  }

  /** Runs `work` in a child of its own. */
  async once<T>(work: (engine: Engine) => Promise<T>): Promise<T> {
    const engine = this.start();
    try {
      return await work(engine);
    } finally {
      engine.stop();
    }
  }

  /** The catalogue never changes, so only the first call troubles a child. */
  async catalogue(engine?: Engine): Promise<Catalogue> {
    const ask = (asked: Engine): Promise<Catalogue> => asked.call('catalogue', {});
    return (this.known ??= await (engine ? ask(engine) : this.once(ask)));
  }

  async methods(): Promise<MethodDescription[]> {
    return (await this.catalogue()).methods;
  }

  dispose(): void {
    [...this.living].forEach((engine) => engine.stop());
  }

  private rest(engine: Engine): void {
    this.living.delete(engine);
    if (!engine.alive) return;
    this.living.add(engine);
    const idle = [...this.living].filter(({ busy }) => !busy);
    idle.slice(0, -MOST_IDLE).forEach((oldest) => oldest.stop());
  }
}
