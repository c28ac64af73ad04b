package org.mcptt.floor.offnetwork;

import org.mcptt.floor.participant.ParticipantState;

/** The "O:" states of the off-network floor participant (TS 24.380 7.2.3). */
public enum OffNetworkState {
    START_STOP,
    SILENCE,
    HAS_NO_PERMISSION,
    PENDING_REQUEST,
    HAS_PERMISSION,
    PENDING_GRANTED,
    QUEUED;

    ParticipantState asOnNetwork() {
        return switch (this) {
            case START_STOP -> ParticipantState.START_STOP;
            case SILENCE, HAS_NO_PERMISSION, PENDING_GRANTED -> ParticipantState.HAS_NO_PERMISSION;
            case PENDING_REQUEST -> ParticipantState.PENDING_REQUEST;
            case HAS_PERMISSION -> ParticipantState.HAS_PERMISSION;
            case QUEUED -> ParticipantState.QUEUED;
        };
    }
}
