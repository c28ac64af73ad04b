package org.mcptt.sip.sdp;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The floor control parameters of the {@code a=fmtp:MCPTT} line (TS 24.380 12.1.2, 14).
 *
 * @param priority {@code mc_priority}, or 0 if it is absent
 * @param ssrc {@code mc_ssrc}: in an answer, the audio SSRC that the offerer must use
 * @param floorSsrc {@code mc_floor_ssrc}: the SSRC that the peer must put in the floor control messages that it sends
 * @param noFloorControl {@code mc_no_floor_ctrl}: in a REFER, the call must not use its session's floor control
 */
public record FloorParameters(
        boolean queueing,
        int priority,
        boolean granted,
        boolean implicitRequest,
        @Nullable Long ssrc,
        @Nullable Long floorSsrc,
        boolean noFloorControl) {
    public static final FloorParameters NONE = new FloorParameters(false, 0, false, false, null, null);

    private static final Pattern PARAMETER = Pattern.compile("(?i)\\b(mc_[a-z_]+)(?:\\s*=\\s*(\\d{1,10})(?!\\d))?");

    public FloorParameters(
            boolean queueing,
            int priority,
            boolean granted,
            boolean implicitRequest,
            @Nullable Long ssrc,
            @Nullable Long floorSsrc) {
        this(queueing, priority, granted, implicitRequest, ssrc, floorSsrc, false);
    }

    /** Parses leniently: any separator is accepted, and unknown parameters and invalid values are ignored. */
    static FloorParameters parse(String text) {
        Map<String, @Nullable Long> found = new HashMap<>();
        for (Matcher parameter = PARAMETER.matcher(text); parameter.find(); ) {
            Long value = parameter.group(2) == null ? null : Long.valueOf(parameter.group(2));
            found.put(
                    parameter.group(1).toLowerCase(Locale.ROOT), value == null || value > 0xFFFF_FFFFL ? null : value);
        }
        Long priority = found.get("mc_priority");
        return new FloorParameters(
                found.containsKey("mc_queueing"),
                priority == null ? 0 : (int) Math.min(priority, 255),
                found.containsKey("mc_granted"),
                found.containsKey("mc_implicit_request"),
                found.get("mc_ssrc"),
                found.get("mc_floor_ssrc"),
                found.containsKey("mc_no_floor_ctrl"));
    }

    /** Returns a copy without the parameters that apply only to the first offer and answer. */
    public FloorParameters lasting() {
        return new FloorParameters(queueing, priority, false, false, null, floorSsrc);
    }

    @Override
    public String toString() {
        StringJoiner line = new StringJoiner(";");
        if (queueing) {
            line.add("mc_queueing");
        }
        if (priority > 0) {
            line.add("mc_priority=" + priority);
        }
        if (granted) {
            line.add("mc_granted");
        }
        if (implicitRequest) {
            line.add("mc_implicit_request");
        }
        if (ssrc != null) {
            line.add("mc_ssrc=" + ssrc);
        }
        if (floorSsrc != null) {
            line.add("mc_floor_ssrc=" + floorSsrc);
        }
        if (noFloorControl) {
            line.add("mc_no_floor_ctrl");
        }
        return line.toString();
    }
}
