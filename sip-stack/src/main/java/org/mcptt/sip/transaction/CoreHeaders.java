package org.mcptt.sip.transaction;

import gov.nist.core.Host;
import gov.nist.core.HostPort;
import gov.nist.core.NameValue;
import gov.nist.javax.sip.address.AddressImpl;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.ParametersHeader;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.Route;
import gov.nist.javax.sip.header.RouteList;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.header.ViaList;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.AddressParametersParser;
import gov.nist.javax.sip.parser.CSeqParser;
import gov.nist.javax.sip.parser.CallIDParser;
import gov.nist.javax.sip.parser.MaxForwardsParser;
import gov.nist.javax.sip.parser.URLParser;
import gov.nist.javax.sip.parser.ViaParser;
import java.text.ParseException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Uri;

/**
 * Has JAIN-SIP parse the headers that its transactions work with: the top Via, From, To, Call-ID and CSeq.
 *
 * <p>JAIN-SIP refuses some values that handsets send, and misreads others. So its result counts only if it encodes back to
 * the same text. Otherwise the header is built from our own, more tolerant reading.
 */
final class CoreHeaders {
    /** JAIN-SIP's parsers take tens of milliseconds over a value of 64 KiB, and under 2 ms over one of this length. */
    static final int MAX_PARSED_LENGTH = 1024;

    /** The headers that {@link #attachIdentifiers} attaches. */
    static final List<String> IDENTIFIERS = List.of("From", "To", "Call-ID", "CSeq");

    /** A call of one of JAIN-SIP's parsers. */
    interface Parse<T> {
        T run() throws ParseException;
    }

    private CoreHeaders() {}

    /** Throws {@code BadMessageException} if one of them is missing, or if neither reading makes sense of it. */
    static void attachIdentifiers(SIPMessage target, SipMessage source) {
        // All are read before any is attached, so that a failure leaves the target as it was.
        List.of(
                        address(From::new, "From", source.required("From")),
                        address(To::new, "To", source.required("To")),
                        callId(source.callId()),
                        cseq(source))
                .forEach(target::addHeader);
    }

    /** Null if the text is too long or the parser refuses it. Some of them do so with an unchecked exception. */
    static <T> @Nullable T tryParse(String text, Parse<T> parse) {
        try {
            return text.length() > MAX_PARSED_LENGTH ? null : parse.run();
        } catch (ParseException | RuntimeException refused) {
            return null;
        }
    }

    private static <H extends SIPHeader> @Nullable H parseExactly(String value, Parse<H> parse) {
        H header = tryParse(value, parse);
        return header != null && header.getHeaderValue().equals(value) ? header : null;
    }

    static RequestLine requestLine(SipRequest request) {
        return new RequestLine(uri(request.uri()), SIPRequest.getCannonicalName(request.method()));
    }

    private static GenericURI uri(String text) {
        GenericURI parsed = tryParse(text, () -> new URLParser(text).parse());
        return parsed != null && parsed.encode().equals(text) ? parsed : new TextUri(text);
    }

    /** For a Via that a peer wrote, which must be echoed as it is. */
    static ViaList receivedVia(org.mcptt.sip.message.Via via) {
        String value = via.toString();
        Via parsed = parseVia(value);
        return listOf(parsed != null ? parsed : filled(new TextVia(value), via));
    }

    /** For the top Via of a message to send. It is never a subclass, which JAIN-SIP could not copy into a CANCEL or an ACK. */
    static ViaList sentVia(org.mcptt.sip.message.Via via) {
        Via parsed = parseVia(via.toString());
        return listOf(parsed != null ? parsed : filled(new Via(), via));
    }

    private static @Nullable Via parseVia(String value) {
        // In a comment, a backslash makes JAIN-SIP's parser skip the end of the line and loop for ever.
        if (value.indexOf('(') >= 0) {
            return null;
        }
        Via via = parseExactly(value, () -> {
            Via first = (Via) ((ViaList) new ViaParser("Via: " + value + "\n").parse()).getFirst();
            // JAIN-SIP reads the rport whenever it copies a Via, and throws if that is not a number.
            first.getRPort();
            return first;
        });
        // It also throws when it responds to a request with an empty branch.
        return via == null || "".equals(via.getBranch()) ? null : via;
    }

    private static Via filled(Via target, org.mcptt.sip.message.Via via) {
        String afterProtocol = via.sentBy().split("/", 3)[2].strip();
        target.getSentProtocol().setTransport(afterProtocol.split("\\s", 2)[0]);
        HostPort sentBy = new HostPort();
        sentBy.setHost(new Host(Uri.bracketed(via.host())));
        sentBy.setPort(via.port());
        target.setSentBy(sentBy);
        setParameters(target, via.parameters(), "branch");
        return target;
    }

    private static ViaList listOf(Via via) {
        ViaList list = new ViaList();
        list.add(via);
        return list;
    }

    private static <H extends AddressParametersHeader> H address(Supplier<H> empty, String name, String value) {
        H parsed = parseExactly(value, () -> new AddressHeaderParser(value).parseInto(empty.get()));
        if (parsed != null) {
            return parsed;
        }
        NameAddress read = NameAddress.parse(name, value);
        AddressImpl address = new AddressImpl();
        address.setURI(uri(read.uri().text()));
        List<String> pieces = Syntax.split(value, '<');
        if (pieces.size() > 1 && !value.startsWith("<")) {
            // JAIN-SIP puts the quotes around a display name, but does not escape it.
            String quoted = Syntax.quote(Syntax.unquote(pieces.get(0)));
            address.setDisplayName(quoted.substring(1, quoted.length() - 1));
        }
        H header = empty.get();
        header.setAddress(address);
        setParameters(header, read.parameters(), "tag");
        return header;
    }

    /** Sets the one parameter that JAIN-SIP reads. The others stay one piece of text, however many there are. */
    private static void setParameters(ParametersHeader header, Parameters parameters, String name) {
        StringBuilder others = new StringBuilder();
        boolean found = false;
        for (String item : parameters.items()) {
            if (!found && item.length() > name.length() + 1 && item.startsWith(name + "=")) {
                header.setParameter(new NameValue(name, item.substring(name.length() + 1)));
                found = true;
            } else {
                others.append(others.isEmpty() ? "" : ";").append(item);
            }
        }
        if (!others.isEmpty()) {
            header.getParameters().put(TextHeaders.NAME, new NameValue(others.toString(), "", true));
        }
    }

    private static CallID callId(String value) {
        CallID parsed = parseExactly(value, () -> (CallID) new CallIDParser("Call-ID: " + value + "\n").parse());
        return parsed != null ? parsed : new CallID(value);
    }

    private static CSeq cseq(SipMessage message) {
        String value = message.required("CSeq");
        CSeq parsed = parseExactly(value, () -> (CSeq) new CSeqParser("CSeq: " + value + "\n").parse());
        return parsed != null
                ? parsed
                : new CaseKeepingCSeq(message.cseq().number(), message.cseq().method());
    }

    /** Null unless JAIN-SIP can hold the value, which it can up to 255. */
    static @Nullable MaxForwards maxForwards(String value) {
        return parseExactly(value, () -> (MaxForwards) new MaxForwardsParser("Max-Forwards: " + value + "\n").parse());
    }

    static RouteList routes(List<String> values) {
        RouteList routes = new RouteLines();
        for (String value : values) {
            Route parsed = parseExactly(value, () -> new AddressHeaderParser(value).parseInto(new Route()));
            routes.add(parsed != null ? parsed : new TextRoute(value));
        }
        return routes;
    }

    /** JAIN-SIP's parser for the value of From, To and Route. */
    private static final class AddressHeaderParser extends AddressParametersParser {
        AddressHeaderParser(String value) {
            super(value + "\n");
        }

        <H extends AddressParametersHeader> H parseInto(H header) throws ParseException {
            parse(header);
            return header;
        }

        /** JAIN-SIP counts its depth in a static field without a lock, and does work in proportion to that count. */
        @Override
        protected void dbg_enter(String rule) {}

        @Override
        protected void dbg_leave(String rule) {}
    }

    private static final class TextUri extends GenericURI {
        TextUri(String text) {
            uriString = text;
            scheme = text.substring(0, Math.max(0, text.indexOf(':')));
        }
    }

    private static final class TextVia extends Via {
        private final String text;

        TextVia(String text) {
            this.text = text;
        }

        @Override
        protected StringBuilder encodeBody(StringBuilder out) {
            return out.append(text);
        }
    }

    private static final class TextRoute extends Route {
        private final String text;

        TextRoute(String text) {
            this.text = text;
        }

        @Override
        protected StringBuilder encodeBody(StringBuilder out) {
            return out.append(text);
        }
    }

    /** JAIN-SIP writes the method in upper case, although methods are case-sensitive (RFC 3261 7.1). */
    private static final class CaseKeepingCSeq extends CSeq {
        CaseKeepingCSeq(long number, String method) {
            super(number, method);
        }

        @Override
        protected StringBuilder encodeBody(StringBuilder out) {
            return out.append(seqno).append(' ').append(method);
        }
    }

    /** Writes each Route on a line of its own. JAIN-SIP would join them with commas. */
    private static final class RouteLines extends RouteList {
        @Override
        public StringBuilder encode(StringBuilder out) {
            hlist.forEach(route -> route.encode(out));
            return out;
        }

        @Override
        public Object clone() {
            return new RouteLines().clonehlist(hlist);
        }
    }
}
