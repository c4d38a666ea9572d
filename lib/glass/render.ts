import { quote, refusal } from '../base/errors';
import { isDate, readPayload, toNumber } from '../values/basic';
import { renderDate } from './date';
import { type Decimal, decimalOf, parseDecimal } from '../values/decimal';
import { renderDuration } from './duration';
import { readDuration } from '../values/span';
import { type Field, LIT, type TextField } from './glass';
import { readNumberText, toLevel } from '../values/number-text';
import { isAbsent, meansNoNumber, toState } from '../values/words';
import type { FormatSettings } from './options';
import { isShownAsTyped, renderNumber, renderString } from './render-string';
import { type Remark, renderAbsent, renderBlank, type Rendering, still } from './rendering';
import { isScaled, scaledNumber } from './scale';
import { layOutText } from './text';
import { layOutTime } from './time';
import { readTime } from '../values/time';

const MAX_TEXT_CHARACTERS = 4096;
/** Far beyond any glass. Writing out the digits of a larger one could take seconds. */
const MAX_BIGINT = 10n ** 400n;

export function renderTime(
  field: TextField,
  value: unknown,
  options: FormatSettings,
  showsMarks = true,
): Rendering {
  const time = readTime(value, options.zoneFormat);
  const layout = layOutTime(field.cells, time, options, showsMarks);
  if (!layout) return renderAbsent(field, 'tooBig');
  return { ...still(layout.masks, layout.text), isAfterNoon: time[0] >= 12 };
}

function toDecimal(value: number | bigint): Decimal | undefined {
  if (typeof value === 'number') return decimalOf(value);
  return value < MAX_BIGINT && value > -MAX_BIGINT ? parseDecimal(String(value)) : undefined;
}

function renderSpan(field: TextField, value: unknown, options: FormatSettings): Rendering {
  const count = toNumber(value);
  const span = isScaled(options) && !Number.isNaN(count) ? scaledNumber(count, options) : value;
  return renderDuration(field, readDuration(span, options.spanUnit), options, Math.floor);
}

function renderText(field: TextField, value: unknown, options: FormatSettings): Rendering {
  if (options.format === 'duration') return renderSpan(field, value, options);
  if (options.format === 'date' || options.format === 'calendar')
    return renderDate(field, value, options);
  if (options.format === 'time' || isDate(value)) return renderTime(field, value, options);
  if (typeof value === 'string') return renderString(field, value, options);
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    throw refusal(
      'BAD_PAYLOAD',
      `The value for ${quote(field.name)}`,
      value,
      'text, a number, a Buffer, a Date or null',
    );
  }
  const decimal = toDecimal(value);
  if (options.format === 'text' && decimal && !isScaled(options)) {
    // A number that would scroll or lose its point as text is fitted as a number instead.
    const layout = layOutText(field.cells, [...String(value)], options.align);
    if (isShownAsTyped(layout)) return still(layout.masks, String(value));
  }
  return renderNumber(field, decimal, options);
}

function renderBar(field: Field, value: unknown, options: FormatSettings): Rendering {
  const { barMin, barMax, decimalMark } = options;
  if (meansNoNumber(value)) return renderAbsent(field, 'noValue');
  const level = scaledNumber(toLevel(value, decimalMark), options);
  if (Number.isNaN(level))
    throw refusal(
      'BAD_PAYLOAD',
      `The level of bar ${quote(field.name)}`,
      value,
      `a number from ${barMin} to ${barMax}`,
    );
  const steps = field.cells.length;
  const share = Math.min(1, Math.max(0, (level - barMin) / (barMax - barMin)));
  const litSteps = Math.round(share * steps);
  const rendering = still(
    field.cells.map((_, step) => (step < litSteps ? LIT : 0)),
    `${litSteps}/${steps}`,
  );
  const isAmbiguous = typeof value === 'string' && readNumberText(value, decimalMark)?.isAmbiguous;
  return isAmbiguous ? { ...rendering, remark: 'ambiguous' } : rendering;
}

function isIconLit(field: Field, value: unknown): boolean {
  const isOn = toState(value);
  if (isOn !== undefined) return isOn;
  const level = typeof value === 'bigint' && toDecimal(value) ? Number(value) : toLevel(value);
  if (!Number.isNaN(level)) return level > 0;
  throw refusal(
    'BAD_PAYLOAD',
    `The state of ${quote(field.name)}`,
    value,
    'true, false, a number, "on", "off", "open", "closed", "home", "not_home", "heating" or "idle"',
  );
}

function renderIcon(field: Field, value: unknown): Rendering {
  if (meansNoNumber(value)) return renderAbsent(field, 'noValue');
  return isIconLit(field, value) ? still([LIT], 'on') : still([0], 'off');
}

function checkLength(text: string): void {
  if (text.length <= MAX_TEXT_CHARACTERS || [...text].length <= MAX_TEXT_CHARACTERS) return;
  throw refusal(
    'BAD_PAYLOAD',
    'A text',
    text,
    `at most ${MAX_TEXT_CHARACTERS} characters, and this has ${text.length}`,
  );
}

/** A number can neither be refused nor scroll, so it need not be laid out until someone looks. */
class NumberRendering implements Rendering {
  readonly scroll = undefined;
  private laidOut: Rendering | undefined = undefined;

  constructor(
    private readonly field: TextField,
    private readonly value: number,
    private readonly options: FormatSettings,
  ) {}

  get masks(): readonly number[] {
    return this.rendering.masks;
  }

  get text(): string {
    return this.rendering.text;
  }

  get missing(): string {
    return this.rendering.missing;
  }

  get remark(): Remark | undefined {
    return this.rendering.remark;
  }

  private get rendering(): Rendering {
    this.laidOut ??= render(this.field, this.value, this.options);
    return this.laidOut;
  }
}

/** As `render`, for a value that the next may replace before it is drawn, as most do in a burst. */
export function renderWhenNeeded(
  field: Field,
  payload: unknown,
  options: FormatSettings,
): Rendering {
  const showsNumbers = options.format === 'auto' || options.format === 'number';
  if (typeof payload === 'number' && field.type === 'text' && showsNumbers)
    return new NumberRendering(field, payload, options);
  return render(field, payload, options);
}

/** What a field shows for a value. Throws BAD_PAYLOAD, and changes nothing. */
export function render(field: Field, payload: unknown, options: FormatSettings): Rendering {
  const value = readPayload(payload);
  if (typeof value === 'string') {
    checkLength(value);
    if (value.trim() === '') return renderBlank(field);
  }
  if (isAbsent(value)) return renderAbsent(field, 'noValue');
  if (field.type === 'text') return renderText(field, value, options);
  if (field.type === 'bar') return renderBar(field, value, options);
  return renderIcon(field, value);
}
