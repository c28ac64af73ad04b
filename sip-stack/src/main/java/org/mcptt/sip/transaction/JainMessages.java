package org.mcptt.sip.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.header.ContentType;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.SIPHeaderList;
import gov.nist.javax.sip.header.SIPHeaderNames;
import gov.nist.javax.sip.header.StatusLine;
import gov.nist.javax.sip.header.ims.SIPHeaderNamesIms;
import gov.nist.javax.sip.message.ListMap;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParserFactory;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.sip.header.Header;
import javax.sip.message.Message;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/**
 * Converts messages to and from JAIN-SIP's, so that a JAIN-SIP program can use this library. Each result is a copy.
 * Thread-safe.
 *
 * <p>No header is lost. One that JAIN-SIP cannot hold, such as {@code Expires: 4294967295}, stays text inside the JAIN-SIP
 * message: it is encoded and converted back, but {@code getHeader} does not find it.
 */
public final class JainMessages {
    /** JAIN-SIP keeps every header name that it meets for ever, so it is shown only this many beyond the standard ones. */
    static final int MAX_EXTENSION_NAMES = 1000;

    private static final int MAX_NAME_LENGTH = 64;
    private static final Set<String> STANDARD_NAMES = constantsOf(SIPHeaderNames.class, SIPHeaderNamesIms.class);
    private static final Set<String> extensionNames = new HashSet<>();

    static {
        Slf4jLogger.install();
    }

    private JainMessages() {}

    public static Request toJain(SipRequest request) {
        SIPRequest converted = new SIPRequest();
        converted.setRequestLine(CoreHeaders.requestLine(request));
        copyContent(request, converted);
        return converted;
    }

    public static Response toJain(SipResponse response) {
        StatusLine line = new StatusLine();
        line.setStatusCode(response.status());
        line.setReasonPhrase(response.reason());
        SIPResponse converted = new SIPResponse();
        converted.setStatusLine(line);
        copyContent(response, converted);
        return converted;
    }

    /** {@link SipEndpoint#send} adds its own Via, so a request that is meant for it needs none. */
    public static SipRequest fromJain(Request request) {
        return SipRequest.of(request.getMethod(), request.getRequestURI().toString(), headersOf(request))
                .withBody(bodyOf(request));
    }

    /** {@link ServerTransaction#respond} adds Via, From, To, Call-ID and CSeq, so remove those from a response meant for it. */
    public static SipResponse fromJain(Response response) {
        return SipResponse.local(response.getStatusCode(), response.getReasonPhrase())
                .withHeaders(headersOf(response))
                .withBody(bodyOf(response));
    }

    private static Headers headersOf(Message message) {
        StringBuilder text = new StringBuilder();
        for (Iterator<?> names = message.getHeaderNames(); names.hasNext(); ) {
            for (Iterator<?> headers = message.getHeaders((String) names.next()); headers.hasNext(); ) {
                text.append(headers.next());
            }
        }
        for (Iterator<?> unparsed = message.getUnrecognizedHeaders(); unparsed.hasNext(); ) {
            text.append(unparsed.next()).append("\r\n");
        }
        return Headers.parse(text.toString()).without("Content-Length");
    }

    private static Body bodyOf(Message message) {
        byte[] octets = message.getRawContent();
        return new Body(Headers.NONE, octets == null ? new byte[0] : octets.clone());
    }

    private static void copyContent(SipMessage source, SIPMessage target) {
        Headers rest = attachCoreHeaders(source, target).without("Content-Length");
        List<String> keptAsText = new ArrayList<>();
        Set<String> namesKeptAsText = new HashSet<>();
        for (String line : rest.appendTo(new StringBuilder()).toString().lines().toList()) {
            String name = line.substring(0, line.indexOf(':'));
            // Once a line stays text, so do the later ones of its name, because their order has a meaning.
            SIPHeader header = namesKeptAsText.contains(name.toLowerCase(Locale.ROOT)) ? null : parse(name, line);
            if (header != null && canAppend(target, header)) {
                append(target, header);
            } else {
                namesKeptAsText.add(name.toLowerCase(Locale.ROOT));
                keptAsText.addAll(List.of(name, line.substring(name.length() + 2)));
            }
        }
        if (!keptAsText.isEmpty()) {
            target.addHeader(new TextHeaders(Headers.of(keptAsText.toArray(String[]::new))));
        }
        if (source.body().length > 0) {
            target.setMessageContent(source.body().clone());
        }
    }

    /** Attaches them as tolerantly as an endpoint does, and returns the remaining headers. */
    private static Headers attachCoreHeaders(SipMessage source, SIPMessage target) {
        Headers rest = source.headers();
        try {
            if (source.header("Via").isPresent()) {
                target.addHeader(CoreHeaders.sentVia(source.topVia()));
                List<String> vias = rest.items("Via");
                rest = Headers.NONE.with("Via", vias.subList(1, vias.size())).with(rest.without("Via"));
            }
            CoreHeaders.attachIdentifiers(target, source);
            for (String name : CoreHeaders.IDENTIFIERS) {
                List<String> lines = rest.lines(name);
                rest = rest.without(name).with(name, lines.subList(1, lines.size()));
            }
            return rest;
        } catch (BadMessageException incomplete) {
            // A message may lack some, as a new response does. Those that it has are converted like any other header.
            return rest;
        }
    }

    /** This is synchronized because JAIN-SIP's address parsers update a static counter without a lock. */
    private static synchronized @Nullable SIPHeader parse(String name, String line) {
        boolean mayHang = name.equalsIgnoreCase("Via") && line.indexOf('(') >= 0;
        if (mayHang || !admits(name)) {
            return null;
        }
        SIPHeader header = CoreHeaders.tryParse(
                line, () -> ParserFactory.createParser(line + "\n").parse());
        // JAIN-SIP would encode the message's whole head in the body's charset.
        boolean otherCharset = header instanceof ContentType type
                && type.getCharset() != null
                && !type.getCharset().equalsIgnoreCase(UTF_8.name());
        return otherCharset || header == null || !isWritable(header) ? null : header;
    }

    /** Some of JAIN-SIP's parsers return an empty list, or a header that throws when it is encoded. */
    private static boolean isWritable(SIPHeader header) {
        return !(header instanceof SIPHeaderList<?> list && list.isEmpty())
                && CoreHeaders.tryParse("", header::encode) != null;
    }

    private static boolean admits(String name) {
        return STANDARD_NAMES.contains(name)
                || extensionNames.contains(name)
                || (name.length() <= MAX_NAME_LENGTH
                        && extensionNames.size() < MAX_EXTENSION_NAMES
                        && extensionNames.add(name));
    }

    /** JAIN-SIP silently drops a second header of a kind that is not a list. */
    private static boolean canAppend(SIPMessage target, SIPHeader header) {
        return header instanceof SIPHeaderList || ListMap.hasList(header) || !target.hasHeader(header.getName());
    }

    private static void append(SIPMessage target, Header header) {
        try {
            target.addLast(header);
        } catch (javax.sip.SipException e) {
            throw new IllegalStateException("JAIN-SIP refused its own " + header.getName() + " header", e);
        }
    }

    private static Set<String> constantsOf(Class<?>... types) {
        Set<String> values = new HashSet<>();
        for (Class<?> type : types) {
            for (Field field : type.getFields()) {
                try {
                    values.add(String.valueOf(field.get(null)));
                } catch (IllegalAccessException e) {
                    throw new LinkageError("a public constant cannot be read", e);
                }
            }
        }
        return Set.copyOf(values);
    }
}
