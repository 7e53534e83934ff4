function [A, lower, upper] = slabsOf(S)
% slabsOf - a set as lower <= A*x <= upper with unit rows, if it is held that way
%
% Such a set may be unbounded, as a specification often is. For any other, A is empty.

[A, lower, upper] = deal([]);
if isa(S, 'interval')
    [A, lower, upper] = deal(eye(dim(S)), S.inf, S.sup);
elseif isa(S, 'polytope') && S.isHRep.val
    % The zero row stands for the whole space, which has no others.
    A = [S.A; S.Ae; zeros(1, dim(S))];
    lengths = sqrt(sum(A.^2, 2));
    lengths(lengths == 0) = 1;
    A = A ./ lengths;
    lower = [-Inf(numel(S.b), 1); S.be; 0] ./ lengths;
    upper = [S.b; S.be; 0] ./ lengths;
end
end
