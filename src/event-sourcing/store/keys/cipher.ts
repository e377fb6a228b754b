import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';

export const KEY_BYTES = 32;
const ALGORITHM = 'aes-256-gcm';
const NONCE_BYTES = 12;
const OPTIONS = { authTagLength: 16 };
const NONCES_PER_DRAW = 256;

let nonces = Buffer.alloc(0);

/** Drawing random bytes costs per call, hardly per byte. */
function nextNonce(): Buffer {
  if (nonces.length === 0) nonces = randomBytes(NONCE_BYTES * NONCES_PER_DRAW);
  const nonce = nonces.subarray(0, NONCE_BYTES);
  nonces = nonces.subarray(NONCE_BYTES);
  return nonce;
}

/** Gives nonce, ciphertext and tag. `place` is authenticated: the result opens nowhere else. */
export function encrypt(key: Buffer, plain: Buffer, place: readonly string[]): Buffer {
  const nonce = nextNonce();
  const cipher = createCipheriv(ALGORITHM, key, nonce, OPTIONS);
  cipher.setAAD(Buffer.from(place.join('\0')));
  return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

/** Gives nothing if the key or the place is another, or a byte has changed. */
export function decrypt(key: Buffer, sealed: Buffer, place: readonly string[]): Buffer | undefined {
  const end = sealed.length - OPTIONS.authTagLength;
  if (end < NONCE_BYTES || key.length !== KEY_BYTES) return undefined;
  const decipher = createDecipheriv(ALGORITHM, key, sealed.subarray(0, NONCE_BYTES), OPTIONS);
  decipher.setAAD(Buffer.from(place.join('\0'))).setAuthTag(sealed.subarray(end));
  const plain = decipher.update(sealed.subarray(NONCE_BYTES, end));
  try {
    decipher.final();
    return plain;
  } catch {
    return undefined;
  }
}
