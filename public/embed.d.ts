// The types of `/embed.js`, which adds `Countersign` to the window.

declare namespace Countersign {
  /** Shows the verification in a dialog, or in `container`. */
  function open(options: Options): { close(): void };

  interface Options {
    /** The `verificationUrl` of a request whose flow has this page's origin in `allowedOrigins`. */
    url: string;
    /** An element, or its selector, to show it in. Without one it opens in a dialog. */
    container?: Element | string;
    onEvent?(event: Event): void;
    /** After an `error` the browser goes to `url`, unless this is false. */
    redirect?: boolean;
    /** For screen readers, in your page's language. */
    title?: string;
    closeLabel?: string;
  }

  /**
   * - `ready`: the first screen shows.
   * - `step`: the customer has reached another step.
   * - `submitted`: they have sent their pictures, or shared a verification.
   * - `finished`: the request has ended, or it was closed while it waits for a reviewer.
   * - `cancelled`: it was closed while it was the customer's turn.
   * - `error`: it cannot be embedded here.
   */
  type EventType = "ready" | "step" | "submitted" | "finished" | "cancelled" | "error";

  /** It comes from the browser, so it proves nothing. Only the API and the webhook do. */
  interface Event extends State {
    type: EventType;
    /** Of an `error`. */
    reason?: Failure;
  }

  /** Each is null until it is known. */
  interface State {
    requestId: string | null;
    step: Step | null;
    outcome: Outcome | null;
  }

  type Step =
    | "code"
    | "questions"
    | "consent"
    | "document"
    | "selfie"
    | "confirm"
    | "trn"
    | "proof"
    | "result";

  type Outcome =
    | "waiting"
    | "retry"
    | "review"
    | "verified"
    | "rejected"
    | "refused"
    | "expired"
    | "withdrawn"
    | "revoked"
    | "lapsed"
    | "retracted";

  /**
   * - `refused`: the flow does not allow this origin, the link is wrong, or the server is out of reach.
   * - `cookies`: the browser keeps no cookie for the frame, not even a partitioned one.
   * - `insecure`: this page is not served over HTTPS, so the frame would get no camera.
   * - `unsupported`: the browser has no dialogs.
   */
  type Failure = "refused" | "cookies" | "insecure" | "unsupported";
}
