package org.mcptt.sip.message;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One value of a Via header.
 *
 * @param sentBy the protocol, host and port as they were written
 * @param port the port, or -1 if none is given
 */
public record Via(String sentBy, String host, int port, Parameters parameters) {
    private static final List<String> COMMON_PROTOCOLS = List.of("SIP/2.0/UDP ", "SIP/2.0/TCP ", "SIP/2.0/TLS ");

    /**
     * Matches the protocol, host and port, and the trailing comment that RFC 2543 allowed. JAIN-SIP's ViaParser is not
     * used, because it loops for ever on a comment that is not closed.
     */
    private static final Pattern SENT_BY = Pattern.compile("(?:[\\w.+-]++\\s*+/\\s*+){2}[\\w.+-]++\\s++"
            + "([\\w.:%\\[\\]-]++)((?:\\s*+:|(?<=:))\\s*+\\d++)?\\s*+(?:\\([^\"<]*+)?");

    static Via parse(String value) {
        // The parameters that the server appends, such as received, would end up inside the open quote.
        if (Syntax.hasUnclosedQuoteOrBracket(value)) {
            throw new BadMessageException("the top Via has a quote or a bracket that is not closed");
        }
        String sentBy = Syntax.withoutParameters(value);
        for (String protocol : COMMON_PROTOCOLS) {
            HostPort plain = sentBy.startsWith(protocol)
                    ? HostPort.parseSimple(sentBy, protocol.length(), sentBy.length())
                    : null;
            if (plain != null) {
                return new Via(sentBy, plain.host(), plain.port(), Parameters.of(value));
            }
        }
        Matcher matcher = SENT_BY.matcher(sentBy);
        Optional<Uri> address = matcher.matches()
                ? Uri.tryParse("sip:" + matcher.group(1)
                        + Objects.toString(matcher.group(2), "").replaceAll("\\s", ""))
                : Optional.empty();
        return address.map(uri -> new Via(sentBy, uri.host(), uri.port(), Parameters.of(value)))
                .orElseThrow(() -> new BadMessageException("the top Via is unreadable"));
    }

    /** Returns the branch parameter, or an empty string. */
    public String branch() {
        return parameters.get("branch").orElse("");
    }

    /** Returns this Via with the received and rport parameters that a server adds (RFC 3261 18.2.1, RFC 3581 4). */
    public Via receivedFrom(InetSocketAddress source) {
        String address = NetUtil.toAddressString(source.getAddress());
        Parameters marked = parameters;
        if (parameters.has("rport")) {
            marked = marked.with("rport", String.valueOf(source.getPort()));
        }
        if (parameters.has("rport") || !address.equals(host)) {
            marked = marked.with("received", address);
        }
        return new Via(sentBy, host, port, marked);
    }

    @Override
    public String toString() {
        return sentBy + parameters;
    }
}
