package org.mcptt.client.offnetwork.discovery;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.offnetwork.monp.Elements;
import org.mcptt.sip.body.AnswerMode;

/**
 * Encodes and decodes a discovery message. The sender's IP address is the datagram's source, and its MONP port is the
 * source port minus one.
 *
 * @param validitySeconds how long the information may be cached; 0 withdraws it
 * @param groups the sender's discovery groups, or in a solicitation the groups that it addresses
 * @param target the user that a solicitation looks for, or null for every member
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
    /** This is "MCD1" in ASCII. */
    private static final int MAGIC = 0x4D43_4431;

    /** Lists the message types, whose codes are 1 to 3. */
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

    /** Throws {@link IllegalArgumentException} if the octets are not a discovery message. */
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

    /** Returns a short description, such as {@code Solicitation (group fire)}. */
    public String label() {
        return switch (type) {
            case ANNOUNCEMENT -> validitySeconds == 0 ? "Announcement (leaving)" : "Announcement";
            case SOLICITATION ->
                "Solicitation (" + (target == null ? "group " + String.join(", ", groups) : target) + ")";
            case RESPONSE -> "Response";
        };
    }
}
