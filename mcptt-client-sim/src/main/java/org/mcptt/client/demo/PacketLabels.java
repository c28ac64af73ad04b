package org.mcptt.client.demo;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.media.RtpPacket;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.sdp.Direction;

/** Builds the short label that the ladder diagram shows for each packet. */
final class PacketLabels {
    private static final Map<Element, String> FLAGS = new EnumMap<>(Map.of(
            Element.ALERT_IND,
            "alert",
            Element.CALL_TO_FUNCTIONAL_ALIAS_IND,
            "to an alias",
            Element.CALL_TRANSFER_IND,
            "transferred",
            Element.TRANSFER_ANNOUNCED_IND,
            "consultation",
            Element.CALL_FORWARDING_IND,
            "forwarded"));

    private PacketLabels() {}

    /** Returns empty for keep-alives and RTCP, which are not drawn. */
    static Optional<String> of(Packet packet) {
        byte[] octets = packet.octets();
        if (packet.kind() != Packet.Kind.SIP && octets.length > 1 && (octets[0] & 0xFE) == 0) {
            return Optional.of(
                    octets[0] == 0
                            ? "STUN Binding request"
                            : octets[1] == 1 ? "STUN Binding success" : "STUN Binding error");
        }
        return switch (packet.kind()) {
            case SIP ->
                packet.sip()
                        .map(message ->
                                message instanceof SipResponse response ? of(response) : of((SipRequest) message));
            case FLOOR -> packet.floor().stream().map(PacketLabels::of).reduce((one, other) -> one + ", " + other);
            case RTP -> RtpPacket.parse(packet.octets()).map(speech -> "RTP speech");
            case RTCP -> Optional.empty();
            case MONP -> packet.monp().map(MonpMessage::label);
            case DISCOVERY -> packet.discovery().map(message -> message.label().replaceAll("sip:(\\w+)@[^)]*", "$1"));
        };
    }

    private static String of(SipRequest request) {
        List<String> notes = new ArrayList<>(services(request));
        if (request.method().equals("INVITE") && notes.isEmpty()) {
            for (String header : List.of("Answer-Mode", "Priv-Answer-Mode")) {
                request.header(header).ifPresent(mode -> notes.add(header + ": " + mode));
            }
        } else if (request.expires().equals(Optional.of(0L))) {
            notes.add("Expires: 0");
        } else if (request.method().equals("PUBLISH")) {
            Bodies.of(request).pocSettings().stream()
                    .flatMap(settings -> settings.entities().stream())
                    .flatMap(entity -> Stream.ofNullable(entity.answerMode()))
                    .forEach(mode -> notes.add("answer-mode " + mode.settingValue()));
        }
        return request.method() + (notes.isEmpty() ? "" : " (" + String.join(", ", notes) + ")");
    }

    /** Returns notes on the services that a request uses. */
    private static List<String> services(SipRequest request) {
        Bodies bodies = Bodies.of(request);
        McpttInfo info = bodies.mcpttInfo();
        List<String> notes = new ArrayList<>();
        info.get(Element.REQUEST_TYPE)
                .or(() -> info.get(Element.RESPONSE_TYPE))
                .filter(type -> request.method().equals("MESSAGE"))
                .ifPresent(type -> notes.add(type.replace("remotely-initiated-private-", "remote-")
                        .replace("private-call-", "")
                        .replace('-', ' ')
                        .replace("call back", "call-back")));
        info.get(Element.EMERGENCY_IND)
                .ifPresent(flag -> notes.add(info.isSet(Element.EMERGENCY_IND) ? "emergency" : "emergency over"));
        info.get(Element.SESSION_TYPE).filter(type -> !type.equals("private")).ifPresent(notes::add);
        if (request.method().equals("INVITE")) {
            FLAGS.forEach((flag, word) -> notes.addAll(info.isSet(flag) ? List.of(word) : List.of()));
            info.get(Element.FUNCTIONAL_ALIAS).ifPresent(alias -> notes.add("as " + nameIn(alias)));
            info.get(Element.CALLED_FUNCTIONAL_ALIAS).ifPresent(alias -> notes.add("for " + nameIn(alias)));
            request.header("Replaces").ifPresent(dialog -> notes.add("Replaces"));
            bodies.sdp()
                    .flatMap(sdp -> sdp.speech().map(sdp::direction))
                    .filter(Direction.SENDONLY::equals)
                    .ifPresent(held -> notes.add("hold"));
        }
        bodies.aliasPresence().ifPresent(presence -> {
            presence.entries().forEach(entry -> notes.add((nameIn(entry.alias()) + " " + entry.status()).strip()));
            notes.addAll(
                    presence.takeOver()
                            ? List.of("take over")
                            : presence.entries().isEmpty() ? List.of("no alias") : List.of());
        });
        request.header("Refer-To")
                .ifPresent(target -> notes.add(target.contains("method=BYE") ? "leave the call" : "call"));
        request.header("Reason")
                .map(Syntax::withoutParameters)
                .filter("preemption"::equals)
                .ifPresent(notes::add);
        return notes;
    }

    private static String nameIn(String uri) {
        return Uri.tryParse(uri).map(Uri::user).orElse("?");
    }

    private static String of(SipResponse response) {
        String name = response.status() + " " + response.reason();
        return response.warnings().stream()
                .flatMap(warning -> warning.mcpttCode().stream())
                .findFirst()
                .map(code -> response.status() + "/" + code + " " + response.reason())
                .orElse(response.isSuccess() ? name + " (" + response.cseq().method() + ")" : name);
    }

    private static String of(ControlPacket packet) {
        FloorMessage message = packet instanceof FloorPacket floor ? floor.message() : null;
        if (message instanceof FloorTaken taken && taken.grantedParty() != null) {
            return packet.displayName() + " (" + nameIn(taken.grantedParty()) + ")";
        }
        return packet.displayName() + (message instanceof FloorDeny deny ? " (cause " + deny.cause() + ")" : "");
    }
}
