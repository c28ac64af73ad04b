package org.mcptt.floor.participant;

/** The states of the on-network floor participant (TS 24.380 6.2.4). */
public enum ParticipantState {
    START_STOP,
    HAS_NO_PERMISSION,
    PENDING_REQUEST,
    HAS_PERMISSION,
    PENDING_RELEASE,
    QUEUED,
    RELEASING
}
