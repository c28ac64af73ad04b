package org.mcptt.server.call.setup;

/** The ordinary checks and steps that a service may waive for a call. */
public enum SetupCheck {
    /** 403/145 for several callees. */
    ONE_CALLEE,

    /** 403/107. */
    CALLING_RIGHT,

    /** 403/125, 403/126 and 403/143. */
    MODE_RIGHT,

    /** 403/144. */
    MAY_CALL,

    /** The 403 for an emergency to someone who is not among the caller's recipients. */
    RECIPIENTS,

    /** 486/124. */
    CALL_LIMIT,
    /** The same, for only one call beyond the limit. */
    NO_SECOND_CALL,

    /** 480/146. */
    SETTING,

    /** 403/127 and 403/159. */
    MAY_BE_CALLED,

    /** 486. */
    CALLEE_BUSY,

    /** The callee's forwarding. */
    FORWARDING
}
