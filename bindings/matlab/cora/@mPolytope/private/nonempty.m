function core = nonempty(core)
% nonempty - the result of a cut, which must not be []

if isempty(core)
    error('mrep:empty', 'the set is empty, which an mPolytope never is');
end
end
