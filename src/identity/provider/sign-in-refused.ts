const REASONS = {
  unknown_student: [
    403,
    'You are not registered here',
    'You signed in, but no student has your id. Ask the registrar’s office to register you. If you are staff, ask an admin to link your account.',
  ],
  withdrawn: [
    403,
    'You are no longer registered',
    'Your record has been withdrawn or erased, so you cannot sign in. If that is a mistake, ask the registrar’s office.',
  ],
  not_linked: [
    403,
    'Your account is not linked yet',
    'You signed in, but no account here is linked to you. If you are staff, ask an admin to link yours. If you are a student, ask the registrar’s office.',
  ],
  taken: [
    403,
    'Your record has another login',
    'Your student record is linked to another of the college’s users. Ask an admin to link it to you.',
  ],
  disabled: [403, 'Your account is disabled', 'Ask the registrar’s office to enable it.'],
  declined: [
    403,
    'You were not signed in',
    'The sign-in was cancelled, or the college’s sign-in service did not allow it.',
  ],
  expired: [
    400,
    'This sign-in has expired',
    'It was used already, took over ten minutes, or began in another tab or browser. Allow cookies, and start again.',
  ],
  failed: [
    400,
    'The sign-in could not be confirmed',
    'The college’s sign-in service gave no answer that could be trusted. Start again. If it keeps happening, an admin finds the reason in the log.',
  ],
  unavailable: [
    503,
    'Sign-in is not available',
    'The college’s sign-in service cannot be reached, or is set up wrongly. Try again later. An admin finds the reason in the log.',
  ],
  rate_limited: [429, 'Too many failed sign-ins', 'Try again in a quarter of an hour.'],
} as const;

const STYLE = `html { background: Canvas; color: CanvasText }
body { font: 1rem/1.5 system-ui, sans-serif; max-width: 32rem; margin: 15vh auto; padding: 0 1rem }
h1 { font-size: 1.5rem; line-height: 1.25 } code { overflow-wrap: anywhere }`;

/** Why a login through the provider ends with no session. */
export class SignInRefused extends Error {
  readonly status: number;

  constructor(
    readonly reason: keyof typeof REASONS,
    private readonly user: { studentId?: string; subject?: string } = {},
  ) {
    super(REASONS[reason][1]);
    this.status = REASONS[reason][0];
  }

  /** The server writes this page itself, so that no crafted address can make it show other ids. */
  page(consoleUrl: string): string {
    const [, title, advice] = REASONS[this.reason];
    const fact = (label: string, value?: string): string =>
      value === undefined ? '' : `<p>${label}: <code>${escaped(value)}</code></p>`;
    return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title} · Rollbook</title>
<link rel="icon" href="${escaped(consoleUrl)}icon.svg">
<style>${STYLE}</style>
<main>
<h1>${title}</h1>
<p>${advice}</p>
${fact('Your student id', this.user.studentId)}
${fact('Your subject, which an admin needs', this.user.subject)}
<p><a href="${escaped(consoleUrl)}">Back to sign-in</a></p>
</main>
</html>`;
  }
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
