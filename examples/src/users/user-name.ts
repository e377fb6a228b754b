import { typedId, ValueObject } from 'rollbook-toolkit';

/** A public handle. It becomes a tag, so it must not be personal data. */
@ValueObject()
export class UserName extends typedId('user-name', /^[a-z][a-z0-9]{1,29}$/) {}
