function members = getMembers(field)
% getMembers - CORA's list of what a setting may be, with mPolytope among the sets of a model
%
% mrep.useCora puts this before CORA's function of the same name.

if mrep.internal.isReentered()
    members = mrep.internal.unshadowed('getMembers', field);
    return
end
members = feval(mrep.internal.corasOwn('getMembers'), field);
if any(strcmp(field, {'R0', 'U', 'Usim', 'W'}))
    members{end + 1} = 'mPolytope';
end
end
