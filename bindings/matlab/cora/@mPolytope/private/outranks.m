function res = outranks(S)
% outranks - whether S is of a more general class, which then handles the operation

res = isa(S, 'contSet') && S.precedence < 75;
end
