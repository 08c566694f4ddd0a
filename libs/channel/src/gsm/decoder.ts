// GSM 06.10 5.3
import { multiplyRounded, saturate } from './arithmetic';
import { Excitation, MAX_LAG } from './excitation';
import { ReflectionCoefficients, SECTIONS } from './lpc';
import { type GsmParameters, ORDER, SUBFRAMES } from './parameters';

export class GsmDecoder {
  private readonly reflection = new ReflectionCoefficients();
  private readonly excitation = new Excitation();
  private readonly lattice = new Int16Array(ORDER + 1);
  private emphasis = 0;

  decode(parameters: GsmParameters, frame: Int16Array): void {
    this.excitation.startFrame();
    for (let subframe = 0; subframe < SUBFRAMES; subframe++) {
      this.excitation.predict(parameters, subframe);
      this.excitation.addPulses(parameters, subframe);
    }
    this.reflection.startFrame(parameters.ratios);
    for (let section = 0; section < 4; section++) this.synthesise(section, frame);
  }

  private synthesise(section: number, frame: Int16Array): void {
    const { lattice } = this;
    const residual = this.excitation.samples;
    const coefficients = this.reflection.of(section);
    for (let n = SECTIONS[section]; n < SECTIONS[section + 1]; n++) {
      let sample = residual[MAX_LAG + n];
      for (let i = ORDER - 1; i >= 0; i--) {
        sample = saturate(sample - multiplyRounded(coefficients[i], lattice[i]));
        lattice[i + 1] = saturate(lattice[i] + multiplyRounded(coefficients[i], sample));
      }
      lattice[0] = sample;
      this.emphasis = saturate(sample + multiplyRounded(this.emphasis, 28180));
      frame[n] = saturate(2 * this.emphasis) & ~7;
    }
  }
}
