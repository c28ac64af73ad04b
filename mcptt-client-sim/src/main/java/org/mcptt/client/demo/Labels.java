package org.mcptt.client.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.media.RtpPacket;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;

/** A few words for each message, read from its octets. */
final class Labels {
    private Labels() {}

    /** Empty for what is not worth a row: keep-alives and RTCP. */
    static Optional<String> of(Packet packet) {
        return switch (packet.kind()) {
            case SIP ->
                packet.sip()
                        .map(message ->
                                message instanceof SipResponse response ? of(response) : of((SipRequest) message));
            case FLOOR -> packet.floor().stream().map(Labels::of).reduce((one, other) -> one + ", " + other);
            case RTP -> RtpPacket.parse(packet.octets()).map(speech -> "RTP speech");
            case RTCP -> Optional.empty();
        };
    }

    private static String of(SipRequest request) {
        List<String> notes = new ArrayList<>();
        if (request.method().equals("INVITE")) {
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
            return packet.displayName() + " ("
                    + Uri.tryParse(taken.grantedParty()).map(Uri::user).orElse("?") + ")";
        }
        return packet.displayName() + (message instanceof FloorDeny deny ? " (cause " + deny.cause() + ")" : "");
    }
}
