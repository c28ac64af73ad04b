package org.mcptt.server.simulation;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The situations that the runs must cover. Each is counted when it shows in the server's messages or in a CDR. */
enum CoveragePoint {
    CONNECTED_AUTOMATIC,
    CONNECTED_MANUAL,
    CONNECTED_FORCED,
    CONNECTED_BY_SETTING,
    CONNECTED_EMERGENCY,
    CONNECTED_FIRST_TO_ANSWER,
    CONNECTED_AS_ALIAS,
    CONNECTED_TO_ALIAS,
    CONNECTED_FORWARDED_BY_CLIENT,
    CONNECTED_FORWARDED_BY_SERVER,
    CONNECTED_TRANSFER,
    CONNECTED_CONSULTATION,
    CONNECTED_ANNOUNCED_TRANSFER,
    CONNECTED_CALL_BACK,
    CONNECTED_REMOTELY_INITIATED,
    CONNECTED_FROM_SESSION,
    CONNECTED_TO_SESSION,
    CONNECTED_TO_RUNG_SESSION,
    CONNECTED_REPLACING_SESSION,
    SPEECH_WITH_FLOOR_CONTROL,
    SPEECH_WITHOUT_FLOOR_CONTROL,
    SPEECH_BEFORE_ACCEPTANCE_SENT,
    SPEECH_WITHOUT_FLOOR_SENT,
    FLOOR_DENIED,
    FLOOR_REVOKED,
    EMERGENCY_UPGRADE,
    EMERGENCY_CANCEL,
    EMERGENCY_PRE_EMPTION,
    FORWARDED_AT_ONCE,
    FORWARDED_ON_NO_ANSWER,
    FORWARDED_BY_MANUAL_INPUT,
    RE_INVITE_ACCEPTED,
    RE_INVITE_GLARE,
    BYE_GLARE,
    CANCEL_CROSSED_CALLEES_200,
    CANCEL_CROSSED_OUR_200,
    SEVERAL_ANSWERED,
    ENDED_BY_WITHDRAWN_RIGHT,
    ENDED_BY_VANISHED_HANDSET,
    ENDED_BY_MISSING_ACK,
    ENDED_BY_IDLE_FLOOR,
    ENDED_BY_MAXIMUM_DURATION,
    RECORD_REFUSED,
    RECORD_REDIRECTED,
    RECORD_REJECTED,
    RECORD_UNANSWERED,
    RECORD_CANCELLED,
    RECORD_ENDED,
    RECORD_FAILED,
    ANSWER_300,
    ANSWER_403,
    ANSWER_403_107,
    ANSWER_403_125,
    ANSWER_403_126,
    ANSWER_403_127,
    ANSWER_403_143,
    ANSWER_403_144,
    ANSWER_403_145,
    ANSWER_403_153,
    ANSWER_403_156,
    ANSWER_403_159,
    ANSWER_403_170,
    ANSWER_403_173,
    ANSWER_403_174,
    ANSWER_404,
    ANSWER_404_141,
    ANSWER_480,
    ANSWER_480_110,
    ANSWER_480_146,
    ANSWER_480_175,
    ANSWER_486,
    ANSWER_486_124,
    ANSWER_487,
    ANSWER_503,
    PACKET_LOST,
    PACKET_DUPLICATED,
    PACKET_REORDERED;

    private static final Map<String, CoveragePoint> BY_NAME =
            Arrays.stream(values()).collect(Collectors.toMap(CoveragePoint::name, point -> point));

    static Optional<CoveragePoint> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
