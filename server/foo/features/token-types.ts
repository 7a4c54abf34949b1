export const TOKEN_TYPES = ['keyword', 'variable', 'function', 'parameter', 'comment'] as const;

export type TokenType = (typeof TOKEN_TYPES)[number];
