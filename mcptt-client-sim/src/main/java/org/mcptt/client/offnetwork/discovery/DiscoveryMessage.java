package org.mcptt.client.offnetwork.discovery;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.offnetwork.monp.Elements;
import org.mcptt.sip.body.AnswerMode;

/**
 * What a client says of itself. Its IP address is the datagram's source, and its MONP port the one below the source port.
 *
 * @param validitySeconds how long this may be stored; 0 takes it back
 * @param groups the sender's, or in a solicitation those that it asks
 * @param target the user whom a solicitation asks for; null for every member
 */
@SuppressWarnings("EnumOrdinal") // The types are in the order of their codes.
public record DiscoveryMessage(
        MessageType type,
        int layer2Id,
        AnswerMode answer,
        int validitySeconds,
        String user,
        List<String> groups,
        @Nullable String target) {
    /** "MCD1". */
    private static final int MAGIC = 0x4D43_4431;

    /** Codes 1 to 3. */
    public enum MessageType {
        ANNOUNCEMENT,
        SOLICITATION,
        RESPONSE
    }

    public byte[] encode() {
        Elements.Writer out = new Elements.Writer()
                .number(MAGIC, 4)
                .number(type.ordinal() + 1, 1)
                .number(layer2Id, 3)
                .number(answer == AnswerMode.AUTOMATIC ? 0 : 1, 1)
                .number(validitySeconds, 2)
                .text(user)
                .number(groups.size(), 1);
        groups.forEach(out::text);
        return (target == null ? out.number(0, 1) : out.number(1, 1).text(target)).octets();
    }

    /** Throws {@link IllegalArgumentException} if it is none. */
    public static DiscoveryMessage decode(byte[] octets) {
        Elements.Reader in = new Elements.Reader(octets);
        if (in.number(4) != MAGIC) {
            throw new IllegalArgumentException("not a discovery message");
        }
        return new DiscoveryMessage(
                in.choice(MessageType.values(), 1),
                in.number(3),
                in.number(1) == 0 ? AnswerMode.AUTOMATIC : AnswerMode.MANUAL,
                in.number(2),
                in.text(),
                Stream.generate(in::text).limit(in.number(1)).toList(),
                in.number(1) == 0 ? null : in.text());
    }

    /** As in {@code Solicitation (group fire)}. */
    public String label() {
        return switch (type) {
            case ANNOUNCEMENT -> validitySeconds == 0 ? "Announcement (leaving)" : "Announcement";
            case SOLICITATION ->
                "Solicitation (" + (target == null ? "group " + String.join(", ", groups) : target) + ")";
            case RESPONSE -> "Response";
        };
    }
}
