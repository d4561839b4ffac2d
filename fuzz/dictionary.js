const words = (text) => text.trim().split(/\s+/);

/** Byte strings that mean something to one of the grammars. */
export const WORDS = [
  ..." \t\r\n\0\x0b\x0c\x7f\x80\x85\xa0\xff\"\\()<>[]@,;:=*%/?.-+_'&",
  ...["\r\n", "\r\n", "\r\n\r\n", "\r\n ", "\n\t", "\n\n", "\r\r\n", ", ", "; ", "=\r\n", "= \n"],
  ...["\xc3\xa9", "\xe6\x97\xa5", "\xf0\x9f\x98\x80", "\xef\xbb\xbf", "\xed\xa0\x80", "\xff\xfe"],
  ...["\xc2\x85", "\xe2\x80\xa8", "\xe2\x84\xaa", "\x1b$B", "\x1b(B", "\x1b[2J", "From "],
  ...["\r\n--b\r\n", "\r\n--b--\r\n", "\n--b", "--b", "\r\n--c\r\n", "\r\n--c--", "0\r\n\r\n"],
  ...["Content-Length: 3\r\n", "Transfer-Encoding: chunked\r\n", "Connection: close\r\n"],
  ...["Connection: upgrade\r\nUpgrade: h2c\r\n", "Proxy-Connection: close\r\n", "Host: h\r\n"],
  ...["Content-Transfer-Encoding: base64\r\n", "Content-Transfer-Encoding: quoted-printable\r\n"],
  ...["Content-Type: message/rfc822\r\n", "Content-Type: multipart/digest; boundary=c\r\n"],
  ...words(`
    0 1 00 -1 0.001 1.000 1e3 0x10 ffffffff 2147483648 9007199254740991 9007199254740993
    999999999999999 18446744073709551616 0000 9999 60 24 31 100 101 103 199 204 205 304
    HTTP/1.0 HTTP/1.1 HTTP/2.0 HTTP/0.9 GET HEAD CONNECT OPTIONS PRI http://h/ [::1] :80
    chunked gzip identity close keep-alive upgrade trailers bytes= W/ */* ;q= ;q=0 "" \\" ()
    __proto__ constructor toString ;name= ;filename= ;filename*= ;filename*0*= ;filename*1=
    ;boundary= ;charset= _charset_ utf-8'' utf-8 utf-7 utf-16 utf-16be shift_jis euc-jp euc-kr big5
    gb18030 iso-2022-jp iso-8859-16 x-user-defined latin1 =?utf-8?q? =?utf-8?b? ?= =3D =0A == +AGE-
    %22 %0A %00 %C3 %ff %5C ?1 %" @1 :YQ==: GMT UTC EST -0000 +9959 Feb Sun, max-age= no-cache=
    ;Expires= ;Max-Age= ;Domain= ;Path= ;SameSite= ;Secure ;rel= ;title*= realm= for= a@b <a@b> ../
  `),
];
