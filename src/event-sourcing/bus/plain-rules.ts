import { getMetadataStorage, ValidationTypes } from 'class-validator';

type Check = (message: object) => boolean;

const checksByClass = new Map<unknown, readonly Check[] | null>();

/**
 * Whether a message is valid by a quick look. At every call, class-validator searches all classes
 * for inherited rules, which costs more than the rules do. False means only that it must be asked.
 */
export function passesPlainRules(message: object): boolean {
  let checks = checksByClass.get(message.constructor);
  if (checks === undefined) checksByClass.set(message.constructor, (checks = checksOf(message)));
  return checks !== null && checks.every((check) => check(message));
}

/** Null if a rule is asynchronous, conditional, nested or for each item. */
function checksOf({ constructor }: object): Check[] | null {
  const storage = getMetadataStorage();
  const checks: Check[] = [];
  for (const rule of storage.getTargetValidationMetadatas(constructor, '', false, false)) {
    if (rule.type !== ValidationTypes.CUSTOM_VALIDATION || rule.each || rule.validateIf)
      return null;
    for (const constraint of storage.getTargetValidatorConstraints(rule.constraintCls)) {
      if (constraint.async) return null;
      const { propertyName: property, constraints } = rule;
      checks.push((object) => {
        const value: unknown = object[property as keyof object];
        const about = { targetName: constructor.name, property, object, value, constraints };
        const verdict = constraint.instance.validate(value, about);
        if (typeof verdict !== 'object') return verdict;
        // It is asynchronous without saying so.
        checksByClass.set(constructor, null);
        Promise.resolve(verdict).catch(() => undefined);
        return false;
      });
    }
  }
  return checks;
}
