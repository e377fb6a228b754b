import { typedId, ValueObject } from 'rollbook-toolkit';

export const NAME = /^[a-z][a-z0-9]{1,29}$/;

/** A public handle. It becomes a tag, so it must not be personal data. */
@ValueObject()
export class UserName extends typedId('user-name', NAME) {}
