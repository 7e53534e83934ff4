function [A, b] = rowsOf(S)
% rowsOf - a set as A*x <= b with finite b, if it is held by rows; otherwise A is []
%
% Such a set may be unbounded, as a specification often is.

[A, b] = deal([]);
if isa(S, 'interval') && iscolumn(S.inf) && ~isempty(S.inf)
    [A, b] = deal([eye(dim(S)); -eye(dim(S))], [S.sup; -S.inf]);
elseif isa(S, 'polytope') && S.isHRep.val
    [A, b] = deal([S.A; S.Ae; -S.Ae], [S.b; S.be; -S.be]);
elseif isa(S, 'polytope') && isempty(S.V)
    [A, b] = deal(zeros(1, dim(S)), -1);
elseif isa(S, 'polytope') && dim(S) == 1
    [A, b] = deal([1; -1], [max(S.V); -min(S.V)]);
elseif ~isa(S, 'fullspace')
    return
end
% The row of zeros keeps A from being [], and holds unless an offset is -Inf.
finite = isfinite(b);
A = [A(finite, :); zeros(1, dim(S))];
b = [b(finite); -any(b == -Inf)];
end
