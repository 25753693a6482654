import { type Limits, limits as threadLimits } from '../../core/base/limits.ts';
import { LIMIT_EXCEEDED } from '../../core/dicom/proposal.ts';
import type { InstanceHandler } from '../../core/dicom/receive.ts';
import type { Address, Listener } from './listen.ts';
import { listenSockets } from './sockets.ts';

export type { InstanceHandler, ReceivedInstance } from '../../core/dicom/receive.ts';

/** Answers C-ECHO, and C-STORE of any class in any transfer syntax, under any AE title. */
export async function listenDicom(
  address: Address,
  remedy: string,
  onInstance: InstanceHandler,
  limits: Limits = threadLimits(),
): Promise<Listener> {
  const { budgetFor, Receiver } = await import('../../core/dicom/receive.ts');
  const budget = budgetFor(limits);
  let isDraining = false;

  const handle: InstanceHandler = (instance) => {
    if (isDraining) throw new Error('the receiver is shutting down');
    return onInstance(instance);
  };

  return listenSockets(address, remedy, {
    maxConnections: limits.connections,
    serve(socket) {
      const receiver = new Receiver(socket, handle, { limits, budget });
      return async () => {
        isDraining = true;
        await receiver.answered;
        if (!socket.writable) return;
        receiver.leave();
        await new Promise<void>((resolve) => socket.once('close', resolve).once('finish', resolve));
      };
    },
    turnAway: (socket) => void new Receiver(socket, handle, { limits, budget, rejection: LIMIT_EXCEEDED }),
  });
}
