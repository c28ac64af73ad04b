package org.mcptt.sip.message;

import gov.nist.javax.sip.header.ViaList;
import gov.nist.javax.sip.parser.ViaParser;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.List;

/**
 * One Via value.
 *
 * @param sentBy protocol, host and port as they were written
 * @param port -1 if none is given
 */
public record Via(String sentBy, String host, int port, Parameters parameters) {
    private static final List<String> USUAL = List.of("SIP/2.0/UDP ", "SIP/2.0/TCP ", "SIP/2.0/TLS ");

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
        try {
            var via = (gov.nist.javax.sip.header.Via)
                    ((ViaList) new ViaParser("Via: " + sentBy + "\n").parse()).getFirst();
            if (via.getPort() != 0 && via.getPort() <= 65535) {
                return new Via(sentBy, Uri.canonicalHost(via.getHost()), via.getPort(), Parameters.of(value));
            }
        } catch (ParseException | RuntimeException e) {
            // Reported below: JAIN-SIP's message would only quote the line.
        }
        throw new BadMessageException("the top Via is unreadable");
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
