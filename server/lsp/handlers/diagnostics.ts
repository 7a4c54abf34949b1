import { takesPushes } from '../capabilities.js';
import { answerPulls } from '../diagnostics/pull.js';
import { pushDiagnostics } from '../diagnostics/push.js';
import type { Session } from '../session.js';

export function handleDiagnostics(session: Session): void {
  if (takesPushes(session.client)) pushDiagnostics(session);
  answerPulls(session);
}
