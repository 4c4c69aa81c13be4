const ROUNDS = 10;

// A BlindTest hides the versions behind letters. Version 0 is the input.
class BlindTest {
  picks = [];
  letter = 0;

  constructor(names) {
    this.names = names;
    this.#shuffle();
  }

  get version() { return this.order[this.letter]; }
  get over() { return this.picks.length === ROUNDS; }

  #shuffle() {
    this.order = this.names.map((_, version) => [Math.random(), version]).sort((a, b) => a[0] - b[0]).map(([, version]) => version);
    this.letter = 0;
  }

  pick() {
    this.picks.push(this.version);
    this.#shuffle();
  }

  get verdict() {
    const rounds = this.picks.length, chance = 1 / this.names.length;
    if (rounds === 0) return "";
    const counts = this.names.map((_, version) => this.picks.filter(pick => pick === version).length);
    // This sums the binomial distribution from the count up.
    let asGood = 0;
    for (let right = 0, share = (1 - chance) ** rounds; right <= rounds; right++) {
      if (right >= counts[0]) asGood += share;
      share *= (rounds - right) / (right + 1) * chance / (1 - chance);
    }
    const others = this.names.flatMap((name, version) => version > 0 && counts[version] > 0 ? [`${name} in ${counts[version]}`] : []);
    return `You picked out the input in ${counts[0]} of ${rounds} ${rounds === 1 ? "round" : "rounds"}. ` +
      `Guessing does as well ${asGood < 0.01 ? "under 1" : Math.round(100 * asGood)}% of the time.` +
      (others.length > 0 ? ` You picked ${others.join(", ")}.` : "");
  }
}
