import { quote } from '../base/errors.ts';
import { expandedName, type XmlElement } from './element.ts';

/** Returns what would be right when the value is wrong. */
export type ValueCheck = (value: string) => string | undefined;

/** A place in a sequence of children: one of `elements`, from `min` to `max` times. */
export interface Particle {
  elements: ElementRule[];
  min: number;
  max: number;
}

/** The part of XML Schema that the XDS schemas use: attributes, simple values, and sequences of choices. */
export interface ElementRule {
  namespace: string;
  name: string;
  attributes: Map<string, ValueCheck>;
  requiredAttributes: string[];
  children: Particle[];
  /** Absent when the element may hold no text. */
  text: ValueCheck | undefined;
  /** Whether it may also hold elements of other namespaces, which are not checked. */
  isExtensible: boolean;
}

export interface ElementOptions {
  required?: Record<string, ValueCheck>;
  optional?: Record<string, ValueCheck>;
  children?: Particle[];
  text?: ValueCheck;
  isExtensible?: boolean;
}

export type GrammarProblem = (message: string, element: XmlElement) => void;

export function defineElement(
  namespace: string,
  name: string,
  { required = {}, optional, children = [], text, isExtensible = false }: ElementOptions,
): ElementRule {
  const attributes = new Map(Object.entries({ ...required, ...optional }));
  return { namespace, name, attributes, requiredAttributes: Object.keys(required), children, text, isExtensible };
}

export const one = (...elements: ElementRule[]): Particle => ({ elements, min: 1, max: 1 });
export const maybe = (...elements: ElementRule[]): Particle => ({ elements, min: 0, max: 1 });
export const many = (...elements: ElementRule[]): Particle => ({ elements, min: 0, max: Infinity });
export const oneOrMore = (...elements: ElementRule[]): Particle => ({ elements, min: 1, max: Infinity });

export const anyText: ValueCheck = () => undefined;

/** XML Schema counts code points, where JavaScript counts UTF-16 units. */
export function atMost(characters: number): ValueCheck {
  return (value) =>
    value.length <= characters || (value.length <= 2 * characters && Array.from(value).length <= characters)
      ? undefined
      : `at most ${characters} characters`;
}

/** No pattern is run on more than the longest value that ebRIM allows, so none can be made to run long. */
const MAX_MATCHED_CHARACTERS = 2048;

export function matching(pattern: RegExp, expected: string): ValueCheck {
  return (value) => (value.length <= MAX_MATCHED_CHARACTERS && pattern.test(value) ? undefined : expected);
}

const namesOf = (particles: Particle[]): string =>
  particles.map(({ elements }) => elements.map(({ name }) => name).join(' or ')).join(', ');

function checkAttributes(element: XmlElement, rule: ElementRule, problem: GrammarProblem): void {
  const { attributes, name } = element;
  for (const attribute in attributes) {
    const check = rule.attributes.get(attribute);
    if (check) {
      const value = attributes[attribute] ?? '';
      const expected = check(value);
      if (expected) problem(`${name}/@${attribute} is ${quote(value)}; it must be ${expected}`, element);
    } else if (attribute !== 'xmlns' && !attribute.includes(':')) {
      problem(
        `${name} has no attribute ${attribute}; its attributes are: ${[...rule.attributes.keys()].join(', ') || 'none'}`,
        element,
      );
    }
  }
  for (const attribute of rule.requiredAttributes) {
    if (attributes[attribute] === undefined) problem(`${name} lacks its required attribute ${attribute}`, element);
  }
}

function describeStranger(stranger: XmlElement, parent: ElementRule): string {
  const namesake = parent.children.flatMap(({ elements }) => elements).find(({ name }) => name === stranger.name);
  if (namesake) return `${expandedName(stranger)} must be in the namespace ${namesake.namespace}`;
  return `${stranger.name} is not allowed in ${parent.name}, which holds ${namesOf(parent.children) || 'no elements'}`;
}

function checkChildren(element: XmlElement, rule: ElementRule, problem: GrammarProblem): void {
  const particles = rule.children;
  const counts = particles.map(() => 0);
  let position = 0;
  for (const inner of element.children) {
    let index = 0;
    let innerRule: ElementRule | undefined;
    for (const { elements } of particles) {
      for (const candidate of elements)
        if (candidate.name === inner.name && candidate.namespace === inner.namespace) innerRule = candidate;
      if (innerRule) break;
      index++;
    }
    if (!innerRule) {
      const isExtension = rule.isExtensible && inner.namespace !== '' && inner.namespace !== rule.namespace;
      if (!isExtension) problem(describeStranger(inner, rule), inner);
      continue;
    }
    if (index < position)
      problem(`${inner.name} is out of order in ${rule.name}; the schema's order is ${namesOf(particles)}`, inner);
    position = index;
    counts[index] = (counts[index] ?? 0) + 1;
    checkGrammar(inner, innerRule, problem);
  }
  particles.forEach((particle, index) => {
    const count = counts[index] ?? 0;
    if (count < particle.min) problem(`${rule.name} lacks its required element ${namesOf([particle])}`, element);
    if (count > particle.max)
      problem(`${rule.name} has ${count} of ${namesOf([particle])}; it may have only ${particle.max}`, element);
  });
}

/** Reports every way in which an element and its descendants break their rule. */
export function checkGrammar(element: XmlElement, rule: ElementRule, problem: GrammarProblem): void {
  checkAttributes(element, rule, problem);
  if (rule.text) {
    const expected = rule.text(element.text);
    if (expected) problem(`${rule.name} is ${quote(element.text)}; it must be ${expected}`, element);
  } else if (element.text && element.text.trim())
    problem(`${rule.name} may hold no text, but holds ${quote(element.text.trim())}`, element);
  if (element.children.length > 0 || rule.children.length > 0) checkChildren(element, rule, problem);
}
