/** Protobuf texts, each with its outline: a line for each declaration, indented by its depth. */
export const VALID = {
  proto3: [
    String.raw`syntax = 'proto' "3";
      package a.b;
      import public "x.proto";
      option (a.b.rule).c = -1.5e-3;
      message M {
        option (resource) = { type: "}{\"" pattern: [ { message: 1 } ] };
        reserved 2, 9 to 11, 40 to max;
        reserved "old";
        reserved "a" "b", "c";
        repeated .a.b.M // message NotOne {
            .Inner all = 0x1 [deprecated = true, (x) = { y: 1 }];
        map<string,a.B> by_name = 3;
        oneof choice { /* enum NorThis {} */ string text = 4; }
        message Inner { enum E { option allow_alias = true; ZERO = 0; LESS = -1 [(x) = inf]; }; }
      }
      service S {
        rpc Get(M) returns (stream .a.b.M);
        rpc Put(stream M) returns (M) { option (http) = { post: "//v1/*" }; }
      }`,
    [
      'package a.b',
      'message M',
      '  field all: repeated .a.b.M.Inner = 0x1',
      '  field by_name: map<string, a.B> = 3',
      '  oneof choice',
      '    field text: string = 4',
      '  message Inner',
      '    enum E',
      '      value ZERO: = 0',
      '      value LESS: = -1',
      'service S',
      '  rpc Get: (M) returns (stream .a.b.M)',
      '  rpc Put: (stream M) returns (M)',
    ],
  ],
  proto2: [
    `syntax = "proto2";
      message M {
        required string id = 1 [default = "a" "b"];
        repeated group Result = 2 { optional int32 rank = 3; }
        extensions 100 to 199 [verification = UNVERIFIED];
        extend Other { optional int32 inner = 7; }
      }
      extend M { optional bool outer = 100; }`,
    [
      'message M',
      '  field id: required string = 1',
      '  field result: repeated group = 2',
      '  group Result',
      '    field rank: optional int32 = 3',
      '  field inner: optional int32 = 7',
      'field outer: optional bool = 100',
    ],
  ],
  editions: [
    `edition = "2024";
      import option "o.proto";
      export message M { local enum E { A = 0; } reserved old, older; }`,
    ['message M', '  enum E', '    value A: = 0'],
  ],
  keywords: [
    `message message {
        string message = 1;
        service rpc = 2;
        map map = 3;
        local enum = 4;
      }
      enum enum {
        message = 0;
      }`,
    [
      'message message',
      '  field message: string = 1',
      '  field rpc: service = 2',
      '  field map: map = 3',
      '  field enum: local = 4',
      'enum enum',
      '  value message: = 0',
    ],
  ],
};

/** A half-typed text, the messages that it gets, and the names that stay in its outline. */
export const BROKEN = [
  ['message A {\n int32 a = 1\n int32 b = 2;\n}', ["Expected ';'"], 'A A.a A.b'],
  ['message A {\n string\n int32 b = 2;\n}', ['Expected a name'], 'A A.b'],
  ['message A {\n string a =\n int32 b = 2;\n}', ['Expected a field number'], 'A A.a A.b'],
  ['message A { int32 a = x [(o) = { p: 1 }]; int32 b = 2; }', ['Expected a field number'], 'A A.a A.b'],
  ['message\nmessage B {}', ['Expected a name'], 'B'],
  ['message A extends B { int32 a = 1; }', ["Expected '{'"], 'A A.a'],
  ['message A {\n int32 a = 1;', ["This '{' has no closing '}'"], 'A A.a'],
  ['enum E {\n X = 0;\nmessage B {}', ["This '{' has no closing '}'"], 'E E.X B'],
  ['service S {\n rpc Get(\n rpc List(A) returns (B);\n}', ['Expected a type'], 'S S.Get S.List'],
  ['option (o) = {\nmessage A {}', ["Expected '}'"], 'A'],
  ['import "a;\nmessage A {}', ['This string has no closing quote', "Expected ';'"], 'A'],
  ['message A {} /*/ message B {}', ["This comment has no closing '*/'"], 'A'],
  ['message A { 😀 }\nmessage B {}', ['Expected a type'], 'A B'],
];

/** These files compile together. They use few names in many ways, so that most renames meet another use of a name. */
export const WORKSPACE = {
  'top.proto': `syntax = "proto2";
message Top { message Leaf {} extensions 100 to 199; }
message Plain {}
enum Level { LOW = 0; }
`,
  'options.proto': `syntax = "proto2";
package pkg;
import "google/protobuf/any.proto";
import "google/protobuf/descriptor.proto";
message Rule {
  optional google.protobuf.Any any = 1;
  repeated Mode modes = 2;
  enum Mode { FAST = 0; }
  extensions 100 to 199;
}
message Outer {
  extend google.protobuf.FileOptions { optional int32 ext = 5000; }
  extend google.protobuf.MessageOptions { optional int32 size = 5000; }
  extend Rule { optional int32 weight = 100; }
}
extend google.protobuf.MessageOptions { optional Rule rule = 5001; }
extend google.protobuf.FieldOptions { optional Rule check = 5001; }
extend google.protobuf.MethodOptions { optional group Route = 5001 { optional string path = 1; } }
`,
  'base.proto': `syntax = "proto2";
package pkg.base;
import public "top.proto";
message A { message B { enum E { X = 0; } optional E e = 1; } optional B.E e = 1; extensions 100 to 199; }
message Item { optional A.B b = 1; optional .Top.Leaf leaf = 2; optional Level level = 3; }
message string {}
`,
  'single.proto': `syntax = "proto3";
package one;
message one {}
service Single { rpc Call(one) returns (.one.one); }
`,
  'shop.proto': String.raw`syntax = "proto2";
package pkg.shop;
import "b\x61s" '\145.proto';
import "options.proto";
option (pkg.Outer.ext) = 1;
message Book {
  option (rule).(Outer.weight) = 1;
  option (Outer.size) = 2;
  message Outer {}
  message Page { optional Book book = 1; optional State state = 2; optional Outer outer = 3; }
  enum State { OPEN = 0; }
  optional string rule = 1 [(check) = {
    modes: [FAST]
    [pkg.Outer.weight]: 1
    any { [type.googleapis.com/pkg.base.Item] {} }
  }];
  map<string, base.A.B> by_name = 2;
  oneof base { base.Item item = 3; pkg.base . /* a comment */ A
      .B.E e = 4; }
  repeated group Result = 5 { optional Page page = 1; optional base.A a = 2; }
  optional Result best = 6;
  optional Top Top = 7;
  optional .pkg.base.string text = 8;
  extend base.A { optional Page page = 100; }
}
message Shelf { optional Book.Page page = 1; optional shop.Book.State state = 2; optional Book.Result result = 3; }
extend Top { optional Shelf shelf = 100; }
service Shop {
  rpc Get(Book) returns (stream Book.Page) { option (route).path = "/"; }
  rpc base(base.Item) returns (Plain) {}
}
`,
};
