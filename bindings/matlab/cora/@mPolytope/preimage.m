function R = preimage(P, M, domain)
% preimage - the points x with M*x in P, which is an emptySet if there are none
%
% It is exact. A matrix with a null space needs a bounded set as the domain, which x must lie in.

if nargin < 3
    R = wrapped(preimage(coreOf(P), M), size(M, 2));
elseif strcmp(classified(domain), 'empty')
    R = emptySet(size(M, 2));
else
    R = wrapped(preimage(coreOf(P), M, coreOf(domain)), size(M, 2));
end
end
