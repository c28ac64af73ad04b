package org.mcptt.sip.message;

import gov.nist.javax.sip.message.SIPResponse;

/** Provides reason phrases as the RFCs spell them. JAIN-SIP's table lacks some and spells others differently. */
final class ReasonPhrases {
    private ReasonPhrases() {}

    static String of(int status) {
        return switch (status) {
            case 181 -> "Call Is Being Forwarded";
            case 300 -> "Multiple Choices";
            case 183 -> "Session Progress";
            case 400 -> "Bad Request";
            case 404 -> "Not Found";
            case 405 -> "Method Not Allowed";
            case 412 -> "Conditional Request Failed";
            case 415 -> "Unsupported Media Type";
            case 420 -> "Bad Extension";
            case 422 -> "Session Interval Too Small";
            case 480 -> "Temporarily Unavailable";
            case 481 -> "Call/Transaction Does Not Exist";
            case 482 -> "Loop Detected";
            case 483 -> "Too Many Hops";
            case 486 -> "Busy Here";
            case 488 -> "Not Acceptable Here";
            case 500 -> "Server Internal Error";
            case 505 -> "Version Not Supported";
            case 513 -> "Message Too Large";
            default -> SIPResponse.getReasonPhrase(status);
        };
    }
}
