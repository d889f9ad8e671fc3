#pragma once

#include <libpq-fe.h>

namespace epd {

/// The functions of libpq that are used. It is loaded when first needed, because it brings TLS, Kerberos and
/// LDAP with it, and linking them would add a third to the start of every command.
class Libpq {
    struct Symbol {
        explicit Symbol(const char* name);

        template <typename Function>
        operator Function*() const {
            return reinterpret_cast<Function*>(address);
        }

        void* address;
    };

public:
    decltype(&::PQclear) PQclear = Symbol("PQclear");
    decltype(&::PQconnectdbParams) PQconnectdbParams = Symbol("PQconnectdbParams");
    decltype(&::PQconninfoFree) PQconninfoFree = Symbol("PQconninfoFree");
    decltype(&::PQconninfoParse) PQconninfoParse = Symbol("PQconninfoParse");
    decltype(&::PQconsumeInput) PQconsumeInput = Symbol("PQconsumeInput");
    decltype(&::PQerrorMessage) PQerrorMessage = Symbol("PQerrorMessage");
    decltype(&::PQfinish) PQfinish = Symbol("PQfinish");
    decltype(&::PQflush) PQflush = Symbol("PQflush");
    decltype(&::PQgetisnull) PQgetisnull = Symbol("PQgetisnull");
    decltype(&::PQgetResult) PQgetResult = Symbol("PQgetResult");
    decltype(&::PQgetvalue) PQgetvalue = Symbol("PQgetvalue");
    decltype(&::PQisBusy) PQisBusy = Symbol("PQisBusy");
    decltype(&::PQnfields) PQnfields = Symbol("PQnfields");
    decltype(&::PQntuples) PQntuples = Symbol("PQntuples");
    decltype(&::PQresultErrorField) PQresultErrorField = Symbol("PQresultErrorField");
    decltype(&::PQresultErrorMessage) PQresultErrorMessage = Symbol("PQresultErrorMessage");
    decltype(&::PQresultStatus) PQresultStatus = Symbol("PQresultStatus");
    decltype(&::PQsendQuery) PQsendQuery = Symbol("PQsendQuery");
    decltype(&::PQsendQueryParams) PQsendQueryParams = Symbol("PQsendQueryParams");
    decltype(&::PQsetnonblocking) PQsetnonblocking = Symbol("PQsetnonblocking");
    decltype(&::PQsetNoticeProcessor) PQsetNoticeProcessor = Symbol("PQsetNoticeProcessor");
    decltype(&::PQsocket) PQsocket = Symbol("PQsocket");
    decltype(&::PQstatus) PQstatus = Symbol("PQstatus");
};

/// A station error, with the cause "line-db", if the library is not installed.
[[nodiscard]] const Libpq& libpq();

}  // namespace epd
