import { getMetadataStorage, ValidationTypes } from 'class-validator';

type Check = (message: object) => boolean;
type Condition = (message: object, value: unknown) => boolean;

interface PlainRules {
  readonly checks: readonly Check[];
  /** Those that have any rule. */
  readonly fields: ReadonlySet<string>;
}

const rulesByClass = new Map<unknown, PlainRules | null>();

/**
 * Whether a message is valid by a quick look. At every call, class-validator searches all classes
 * for inherited rules, which costs more than the rules do. False means only that it must be asked.
 */
export function passesPlainRules(message: object, { onlyKnownFields = false } = {}): boolean {
  let rules = rulesByClass.get(message.constructor);
  if (rules === undefined) rulesByClass.set(message.constructor, (rules = rulesOf(message)));
  if (rules === null) return false;
  const { checks, fields } = rules;
  if (onlyKnownFields && !(fields.size > 0 && Object.keys(message).every((key) => fields.has(key))))
    return false;
  return checks.every((check) => check(message));
}

/** Null if a rule is asynchronous, nested or for each item. */
function rulesOf({ constructor }: object): PlainRules | null {
  const storage = getMetadataStorage();
  const all = storage.getTargetValidationMetadatas(constructor, '', false, false);
  const conditional = all.filter(({ type }) => type === ValidationTypes.CONDITIONAL_VALIDATION);
  const checks: Check[] = [];
  for (const rule of all) {
    if (conditional.includes(rule)) continue;
    if (rule.type !== ValidationTypes.CUSTOM_VALIDATION || rule.each || rule.validateIf)
      return null;
    const { propertyName: property, constraints } = rule;
    // Those of @IsOptional and @ValidateIf.
    const conditions = conditional
      .filter(({ propertyName }) => propertyName === property)
      .map((one) => one.constraints[0] as Condition);
    for (const constraint of storage.getTargetValidatorConstraints(rule.constraintCls)) {
      if (constraint.async) return null;
      checks.push((object) => {
        const value: unknown = object[property as keyof object];
        if (!conditions.every((applies) => applies(object, value))) return true;
        const about = { targetName: constructor.name, property, object, value, constraints };
        const verdict = constraint.instance.validate(value, about);
        if (typeof verdict !== 'object') return verdict;
        // It is asynchronous without saying so.
        rulesByClass.set(constructor, null);
        Promise.resolve(verdict).catch(() => undefined);
        return false;
      });
    }
  }
  return { checks, fields: new Set(all.map(({ propertyName }) => propertyName)) };
}
