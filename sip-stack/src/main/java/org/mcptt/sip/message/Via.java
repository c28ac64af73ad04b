package org.mcptt.sip.message;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One Via value.
 *
 * @param sentBy protocol, host and port as they were written
 * @param port -1 if none is given
 */
public record Via(String sentBy, String host, int port, Parameters parameters) {
    private static final List<String> USUAL = List.of("SIP/2.0/UDP ", "SIP/2.0/TCP ", "SIP/2.0/TLS ");

    /** With the comment that RFC 2543 allowed. JAIN-SIP's ViaParser never returns from one that is not closed. */
    private static final Pattern SENT_BY = Pattern.compile("(?:[\\w.+-]++\\s*+/\\s*+){2}[\\w.+-]++\\s++"
            + "([\\w.:%\\[\\]-]++)((?:\\s*+:|(?<=:))\\s*+\\d++)?\\s*+(?:\\([^\"<]*+)?");

    static Via parse(String value) {
        // What we add to it would land inside the quotes.
        if (Syntax.isLeftOpen(value)) {
            throw new BadMessageException("the top Via has a quote or a bracket that is not closed");
        }
        String sentBy = Syntax.withoutParameters(value);
        for (String protocol : USUAL) {
            HostPort plain =
                    sentBy.startsWith(protocol) ? HostPort.plain(sentBy, protocol.length(), sentBy.length()) : null;
            if (plain != null) {
                return new Via(sentBy, plain.host(), plain.port(), Parameters.of(value));
            }
        }
        Matcher form = SENT_BY.matcher(sentBy);
        Optional<Uri> place = form.matches()
                ? Uri.tryParse("sip:" + form.group(1)
                        + Objects.toString(form.group(2), "").replaceAll("\\s", ""))
                : Optional.empty();
        return place.map(uri -> new Via(sentBy, uri.host(), uri.port(), Parameters.of(value)))
                .orElseThrow(() -> new BadMessageException("the top Via is unreadable"));
    }

    /** The branch, or an empty string. */
    public String branch() {
        return parameters.get("branch").orElse("");
    }

    /** As the receiving server marks it (RFC 3261 18.2.1, RFC 3581 4). */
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
