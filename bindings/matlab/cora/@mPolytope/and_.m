function R = and_(P, S, varargin)
% and_ - the intersection, which is an emptySet if there is none
%
% A set that is held by rows may be unbounded. Nothing is listed.

if iscell(S)
    R = P;
    for i = 1:numel(S)
        R = and(R, S{i}, varargin{:});
    end
    return
elseif ~isa(P, 'mPolytope') && (~outranks(P) || isa(P, 'emptySet') || isa(P, 'fullspace'))
    [P, S] = deal(S, P);
end
[A, b] = rowsOf(S);
if ~isempty(A)
    R = wrapped(cut(P.core, A, b), dim(P));
elseif isnumeric(S) && ~isempty(S)
    R = wrapped(P.core & S, dim(P));
elseif isa(P, 'mPolytope') && strcmp(classified(S), 'empty')
    R = emptySet(dim(P));
else
    R = combined('and_', @and, P, S, varargin{:});
end
end
