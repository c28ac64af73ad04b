package org.mcptt.sip.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.address.SipUri;
import gov.nist.javax.sip.parser.URLParser;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.text.ParseException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A parsed {@code sip:}, {@code sips:} or {@code tel:} URI. For any other scheme, only the scheme and the text are set.
 *
 * @param user the user part, or the number of a {@code tel:} URI; may be empty
 * @param host the host in lower case; an IPv6 address has no brackets
 * @param port the port, or -1 if none is given
 */
public record Uri(String text, String scheme, String user, String host, int port, Parameters parameters) {
    private static final Pattern SCHEME = Pattern.compile("[a-z][a-z0-9+.-]*");
    private static final Pattern NUMBER = Pattern.compile("\\+?[().-]*+[0-9A-Fa-f*#][0-9A-Fa-f*#().-]*");
    private static final Parameters NO_PARAMETERS = new Parameters(List.of());

    /** A URI that has one of these never equals a URI that lacks it. */
    private static final List<String> SIGNIFICANT_PARAMETERS = List.of("transport", "user", "ttl", "method", "maddr");

    private static final int MAX_COMPARED_PARAMETERS = 16;

    /** Limits the total length of user, host and port, because JAIN-SIP takes quadratic time to parse them. */
    private static final int MAX_ADDRESS_LENGTH = 1024;

    /**
     * Parses a URI, percent-encoding any non-ASCII characters. Throws {@link IllegalArgumentException} if the text is
     * not a URI.
     */
    public static Uri parse(String written) {
        String text = escape(written);
        int colon = text.indexOf(':');
        String scheme = text.startsWith("sip:")
                ? "sip"
                : text.substring(0, Math.max(colon, 0)).toLowerCase(Locale.ROOT);
        String rest = text.substring(colon + 1);
        if (scheme.equals("sip") || scheme.equals("sips")) {
            return sip(text, scheme, rest);
        }
        if (scheme.equals("tel")
                && NUMBER.matcher(Syntax.withoutParameters(rest)).matches()) {
            return new Uri(text, scheme, Syntax.withoutParameters(rest), "", -1, Parameters.of(rest));
        }
        if (scheme.equals("tel") || rest.isEmpty() || !SCHEME.matcher(scheme).matches()) {
            throw notAUri(written);
        }
        return new Uri(text, scheme, "", "", -1, NO_PARAMETERS);
    }

    public static Optional<Uri> tryParse(String written) {
        try {
            return Optional.of(parse(written));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Returns the host as it is written in a URI or a Via, where an IPv6 address is in brackets. */
    public static String bracketed(String host) {
        return host.indexOf(':') < 0 ? host : "[" + host + "]";
    }

    /**
     * Returns the canonical form of a host, for comparison: lower case, with an IPv6 address normalised and
     * unbracketed.
     */
    public static String canonicalHost(String host) {
        String bare = host.startsWith("[") && host.endsWith("]") ? host.substring(1, host.length() - 1) : host;
        InetAddress v6 = bare.indexOf(':') < 0 ? null : NetUtil.createInetAddressFromIpAddressString(bare);
        return v6 == null ? bare.toLowerCase(Locale.ROOT) : NetUtil.toAddressString(v6);
    }

    public boolean isSip() {
        return !host.isEmpty();
    }

    /** Returns the canonical form that all URIs of the same identity share (RFC 3261 10.3 step 5, RFC 3966 4). */
    public String addressOfRecord() {
        if (scheme.equals("tel")) {
            String context = parameters
                    .get("phone-context")
                    .map(c -> ";phone-context=" + c)
                    .orElse("");
            return ("tel:" + user.replaceAll("[().-]", "") + context).toLowerCase(Locale.ROOT);
        }
        if (!isSip()) {
            return text;
        }
        return "sip:" + (user.isEmpty() ? "" : normalised(user) + "@") + bracketed(host) + (port < 0 ? "" : ":" + port);
    }

    /**
     * Returns the canonical {@code tel:} URI of the number that this URI names. A SIP URI names one if it has
     * {@code user=phone} (RFC 3261 19.1.6), and its user part is a global number or has a {@code phone-context}.
     */
    public Optional<String> telephoneNumber() {
        if (scheme.equals("tel")) {
            return Optional.of(addressOfRecord());
        }
        if (!parameters.get("user").orElse("").equalsIgnoreCase("phone")) {
            return Optional.empty();
        }
        return tryParse("tel:" + normalised(user))
                .filter(number -> number.user.startsWith("+") || number.parameters.has("phone-context"))
                .map(Uri::addressOfRecord);
    }

    /** Compares two SIP URIs by RFC 3261 19.1.4, ignoring any headers. Other URIs are compared as addresses of record. */
    public boolean isEquivalentTo(Uri other) {
        return scheme.equals(other.scheme)
                && addressOfRecord().equals(other.addressOfRecord())
                && parametersFit(other)
                && other.parametersFit(this);
    }

    private boolean parametersFit(Uri other) {
        // Each look-up scans the list, so a URI with thousands of parameters is compared as text.
        if (Math.max(parameters.items().size(), other.parameters.items().size()) > MAX_COMPARED_PARAMETERS) {
            return parameters.equals(other.parameters);
        }
        for (String item : parameters.items()) {
            String name = item.split("=", 2)[0].strip().toLowerCase(Locale.ROOT);
            Optional<String> theirs = other.parameters.get(name);
            boolean fits = theirs.isPresent()
                    ? theirs.get().equalsIgnoreCase(parameters.get(name).orElse(""))
                    : !SIGNIFICANT_PARAMETERS.contains(name);
            if (!fits) {
                return false;
            }
        }
        return true;
    }

    private static Uri sip(String text, String scheme, String rest) {
        // JAIN-SIP parses only user, host and port. It is not given the parameters, where peers most often deviate from
        // the grammar.
        int hostStart = rest.indexOf('@') + 1;
        int end = hostStart;
        while (end < rest.length() && rest.charAt(end) != ';' && rest.charAt(end) != '?') {
            end++;
        }
        if (end > MAX_ADDRESS_LENGTH) {
            throw new IllegalArgumentException(
                    "the user and host of a sip: URI have more than " + MAX_ADDRESS_LENGTH + " characters");
        }
        int headers = rest.indexOf('?', end);
        Parameters parameters = end == rest.length()
                ? NO_PARAMETERS
                : Parameters.of(rest.substring(end, headers < 0 ? rest.length() : headers));
        HostPort plain =
                hostStart == 1 || !isPlainUser(rest, hostStart - 1) ? null : HostPort.parseSimple(rest, hostStart, end);
        if (plain != null) {
            return new Uri(
                    text,
                    scheme,
                    rest.substring(0, Math.max(0, hostStart - 1)),
                    plain.host(),
                    plain.port(),
                    parameters);
        }
        SipUri parsed = new WholeUriParser("sip:" + rest.substring(0, end)).parseWhole();
        if (parsed == null || !isHost(parsed.getHost()) || parsed.getPort() > 65535 || parsed.getPort() == 0) {
            throw notAUri(text);
        }
        String user = parsed.getUser() == null ? "" : parsed.getUser();
        return new Uri(text, scheme, user, canonicalHost(parsed.getHost()), parsed.getPort(), parameters);
    }

    /** Validates a host, because JAIN-SIP accepts anything in brackets or with several colons as an IPv6 address. */
    private static boolean isHost(@Nullable String host) {
        return host != null && ((host.indexOf(':') < 0 && host.indexOf('[') < 0) || NetUtil.isValidIpV6Address(host));
    }

    private static boolean isPlainUser(String text, int end) {
        for (int i = 0; i < end; i++) {
            if (!Syntax.isAlphanumericOr(text.charAt(i), ".-_+")) {
                return false;
            }
        }
        return true;
    }

    private static boolean isForbidden(int c) {
        return c <= ' ' || c == 0x7F || c == '<' || c == '>' || c == '"' || c == '\\';
    }

    private static String escape(String written) {
        int plain = 0;
        while (plain < written.length() && written.charAt(plain) < 0x80 && !isForbidden(written.charAt(plain))) {
            plain++;
        }
        if (plain == written.length()) {
            return written;
        }
        StringBuilder text = new StringBuilder(written.length());
        for (byte octet : written.getBytes(UTF_8)) {
            if (octet < 0) {
                text.append('%').append(HexFormat.of().withUpperCase().toHexDigits(octet));
            } else if (isForbidden(octet)) {
                throw notAUri(written);
            } else {
                text.append((char) octet);
            }
        }
        return text.toString();
    }

    /** Decodes the unnecessary escapes in a user part, and puts the others in upper case (RFC 3261 19.1.4). */
    private static String normalised(String user) {
        if (user.indexOf('%') < 0) {
            return user;
        }
        StringBuilder plain = new StringBuilder(user.length());
        for (int i = 0; i < user.length(); i++) {
            if (user.charAt(i) == '%'
                    && i + 2 < user.length()
                    && HexFormat.isHexDigit(user.charAt(i + 1))
                    && HexFormat.isHexDigit(user.charAt(i + 2))) {
                char c = (char) HexFormat.fromHexDigits(user, i + 1, i + 3);
                boolean needsNoEscape = Syntax.isAlphanumericOr(c, "-_.!~*'()+");
                plain.append(
                        needsNoEscape
                                ? String.valueOf(c)
                                : user.substring(i, i + 3).toUpperCase(Locale.ROOT));
                i += 2;
            } else {
                plain.append(user.charAt(i));
            }
        }
        return plain.toString();
    }

    private static IllegalArgumentException notAUri(String written) {
        return new IllegalArgumentException("'" + written + "' is not a valid sip: or tel: URI");
    }

    @Override
    public String toString() {
        return text;
    }

    /** Requires the whole text to be a URI. JAIN-SIP's own parser stops silently at an unexpected character. */
    private static final class WholeUriParser extends URLParser {
        WholeUriParser(String text) {
            super(text);
        }

        @Nullable
        SipUri parseWhole() {
            try {
                SipUri uri = sipURL(true);
                return lexer.hasMoreChars() ? null : uri;
            } catch (ParseException | RuntimeException e) {
                return null;
            }
        }
    }
}
