package org.mcptt.server.call.setup;

/**
 * The checks and steps of an ordinary call's set-up that a service may waive. The numbers are the SIP status and the
 * MCPTT warning code with which a failed check refuses the call.
 */
public enum SetupCheck {
    /** The request names only one callee (403/145). */
    ONE_CALLEE,

    /** The caller may make private calls (403/107). */
    CALLING_RIGHT,

    /** The caller may use the commencement mode: automatic (403/125), manual (403/126) or forced (403/143). */
    MODE_RIGHT,

    /** The caller may call this callee (403/144). */
    MAY_CALL,

    /** The callee of an emergency call is among the caller's emergency recipients (403). */
    RECIPIENTS,

    /** The caller is below the limit of simultaneous calls (486/124). */
    CALL_LIMIT,
    /** The same limit as {@link #CALL_LIMIT}, but waiving this allows only one call beyond it. */
    NO_SECOND_CALL,

    /** If no mode is requested, the called device has published its answer mode (480/146). */
    SETTING,

    /** The callee may receive private calls (403/127), and may receive them from this caller (403/159). */
    MAY_BE_CALLED,

    /** The callee is not busy (486). */
    CALLEE_BUSY,

    /** The callee's call forwarding rules are applied. */
    FORWARDING
}
